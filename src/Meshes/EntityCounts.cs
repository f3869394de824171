namespace SplitLsq.Meshes;

/// <summary>
/// Counts a mesh's edges, faces and nodes from its summary alone, by Euler's formula. They are exact for a domain without
/// holes. They are doubles so that a request for an absurd mesh cannot overflow.
/// </summary>
internal sealed class EntityCounts(MeshSummary mesh)
{
    private double BoundaryFaces => mesh.Boundaries.Unlabelled + mesh.Boundaries.Groups.Sum(group => (double)group.Count - group.InnerCount);

    public double Faces => mesh.Dimension == 1 ? mesh.Vertices
        : mesh.Shapes.Count > 1 ? mesh.Vertices + (double)mesh.Cells - 1
        : (ReferenceCell.Of(mesh.Shapes[0]).Faces.Length * (double)mesh.Cells + BoundaryFaces) / 2;

    public double CellsOf(CellShape shape)
    {
        if (mesh.Shapes.Count == 1) return mesh.Cells;
        double quadrilaterals = Math.Clamp(2 * Faces - BoundaryFaces - 3.0 * mesh.Cells, 0, mesh.Cells);
        return shape == CellShape.Quadrilateral ? quadrilaterals : mesh.Cells - quadrilaterals;
    }

    /// <summary>The points of all cells' lattices, which are the unknowns of a Lagrange space of that degree.</summary>
    public double Nodes(double divisions)
    {
        double Inside(CellShape shape) => shape switch
        {
            CellShape.Triangle => (divisions - 1) * (divisions - 2) / 2,
            CellShape.Tetrahedron => (divisions - 1) * (divisions - 2) * (divisions - 3) / 6,
            _ => Math.Pow(divisions - 1, ReferenceCell.Of(shape).Dimension),
        };

        double nodes = mesh.Vertices + mesh.Shapes.Sum(shape => CellsOf(shape) * Inside(shape));
        if (mesh.Dimension > 1) nodes += Faces * Inside(ReferenceCell.Of(mesh.Shapes[0]).FaceShape);
        if (mesh.Dimension > 2) nodes += (mesh.Vertices + Faces - mesh.Cells - 1) * Inside(CellShape.Interval);
        return nodes;
    }
}
