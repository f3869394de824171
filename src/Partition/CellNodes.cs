using SplitLsq.Algebra;
using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>Numbered points of each cell, and which of them lie on each of its faces.</summary>
internal sealed class CellNodes
{
    private const double OnFace = 1e-9;

    private readonly Mesh mesh;
    private readonly Triple[][] points = new Triple[ReferenceCell.ShapeCount][];
    private readonly int[][][] onFaces = new int[ReferenceCell.ShapeCount][][];

    public CellNodes(MeshPart part, CellUnknowns unknowns, Func<CellShape, Triple[]> pointsOf)
    {
        mesh = part.Mesh;
        Unknowns = unknowns;
        foreach (var shape in part.Shapes)
        {
            var all = points[(int)shape] = pointsOf(shape);
            onFaces[(int)shape] = Array.ConvertAll(ReferenceCell.Of(shape).Depths, depth =>
                Enumerable.Range(0, all.Length).Where(node => Math.Abs(depth.At(all[node])) < OnFace).ToArray());
        }
    }

    public CellUnknowns Unknowns { get; }

    public Triple[] PointsOf(int cell) => points[(int)mesh.Shapes[cell]];

    public int[] On(int cell, int face) => onFaces[(int)mesh.Shapes[cell]][face];

    public long GlobalIndex(int cell, int node) => Unknowns.Map.GlobalIndex(Unknowns.Of(cell)[node]);
}
