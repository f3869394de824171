using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>Other data for the matrices of a steady problem. They are constant in each cell and on each face.</summary>
/// <param name="Source">In a cell of a mesh.</param>
/// <param name="Levels">By face label: the value or the ambient.</param>
/// <param name="Inflows">By face label, for faces that have no value.</param>
/// <param name="Jumps">By period.</param>
internal sealed record PlainData(Func<Mesh, int, double> Source, double[] Levels, double[] Inflows, double[] Jumps)
{
    public static PlainData OfSource(Problem problem, Func<Mesh, int, double> source) =>
        new(source, new double[problem.Boundaries.Count], new double[problem.Boundaries.Count], new double[problem.Joints.Periods.Count]);

    public Values SourceAt(CellMap cells)
    {
        var values = cells.Workspace.New(ValueKind.Scalar);
        var first = Lanes.Numbers(values.All)[..Lanes.Count];
        for (int lane = 0; lane < first.Length; lane++) first[lane] = Source(cells.Mesh, cells.Batch.First + Math.Min(lane, cells.Batch.Count - 1));
        values.All[1..].Fill(values.All[0]);
        return values;
    }

    /// <summary>The faces that have an inflow, in runs of one label and one shape.</summary>
    public IEnumerable<(MarkedFace[] Faces, FacePoints Points, double Inflow)> InflowsOn(Domain domain) =>
        from face in domain.Mesh.MarkedFaces
        where Inflows[face.Label] != 0 && domain.ConditionOf(face).Kind != BoundaryKind.Value
        group face by (face.Label, Shape: domain.Mesh.ShapeOf(face)) into run
        let faces = run.ToArray()
        let rule = FaceRule.Of(run.Key.Shape, domain.QuadratureDegree)
        select (faces, new FacePoints(domain.Mesh, faces, rule, _ => null, withNormals: false), Inflows[run.Key.Label]);
}
