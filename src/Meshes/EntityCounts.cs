namespace SplitLsq.Meshes;

/// <summary>
/// Counts a mesh's edges, faces and nodes from its summary alone, by Euler's formula. They are exact for a domain without
/// holes. They are doubles so that a request for an absurd mesh cannot overflow.
/// </summary>
internal sealed class EntityCounts(MeshSummary mesh)
{
    private double BoundaryFaces => mesh.Boundaries.Unlabelled + mesh.Boundaries.Groups.Sum(group => (double)group.Count - group.InnerCount);

    public double Faces => mesh.Dimension == 1 ? mesh.Vertices : (Sides(_ => true) + BoundaryFaces) / 2;

    public double CellsOf(CellShape shape) => Math.Round(mesh.Cells * mesh.Shares[mesh.Shapes.ToList().IndexOf(shape)]);

    /// <summary>The sum of something over the faces. Where they have two shapes, the boundary gets its share of each.</summary>
    public double OverFaces(Func<CellShape, double> each) =>
        Faces * ReferenceCell.FaceShapesOf(mesh.Shapes).Sum(shape => Sides(face => face == shape) / Sides(_ => true) * each(shape));

    /// <summary>The points of all cells' lattices, which are the unknowns of a Lagrange space of that degree.</summary>
    public double Nodes(double divisions)
    {
        double Inside(CellShape shape) => shape switch
        {
            CellShape.Triangle => (divisions - 1) * (divisions - 2) / 2,
            CellShape.Tetrahedron => (divisions - 1) * (divisions - 2) * (divisions - 3) / 6,
            CellShape.Prism => Inside(CellShape.Triangle) * (divisions - 1),
            _ => Math.Pow(divisions - 1, ReferenceCell.Of(shape).Dimension),
        };

        double nodes = mesh.Vertices + mesh.Shapes.Sum(shape => CellsOf(shape) * Inside(shape));
        if (mesh.Dimension > 1) nodes += OverFaces(Inside);
        if (mesh.Dimension > 2) nodes += (mesh.Vertices + Faces - mesh.Cells - 1) * Inside(CellShape.Interval);
        return nodes;
    }

    private double Sides(Func<CellShape, bool> counts) =>
        mesh.Shapes.Sum(shape => CellsOf(shape) * ReferenceCell.Of(shape).FaceShapes.Count(counts));
}
