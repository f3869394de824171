using SplitLsq.Cases;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Partition.Adaptive;
using SplitLsq.Runs;
using static SplitLsq.RankProgram.Requirement;

namespace SplitLsq.RankProgram;

/// <summary>Refines the mesh of a case towards a point where a periodic side meets the inner faces, on all ranks and on each alone.</summary>
internal sealed class RefinementChecks(Communicator world, string path)
{
    private const int Rounds = 10, MostCells = 3000;

    public void Run()
    {
        AdaptiveMesh spread = Load(world), alone = Load(Communicator.Alone());
        var measures = Measures(alone.Part);
        double? firstQuality = null;
        int round = 0;
        for (; round < Rounds && Refine(spread) is { } finer; round++)
        {
            spread = finer;
            alone = Refine(alone)!;
            string where = $" in round {round} of {path}";
            Require(IsTheSame(spread.Part, alone.Part), "the partition changes no cell" + where);
            Require(IsConforming(alone.Part) && IsConforming(spread.Part), "only outer faces lack a neighbour" + where);
            Require(IsBalanced(spread), "the ranks have equal shares" + where);

            var kept = Measures(alone.Part);
            bool IsKept((int, int) group) => (kept[group] - measures[group]).Length < 1e-9;
            Require(kept.Count == measures.Count && measures.Keys.All(IsKept), "groups keep their size and direction" + where);

            double quality = WorstQuality(alone.Part.Mesh);
            Require(quality > (firstQuality ??= quality) / 5, $"shapes do not fall from {firstQuality} to {quality}" + where);
        }

        Require(round > 0 && spread.Summary.Cells <= MostCells, $"{path} is refined within its limit");
    }

    private static AdaptiveMesh? Refine(AdaptiveMesh mesh)
    {
        var part = mesh.Part;
        int dimension = part.Mesh.Dimension;
        var point = new Triple(0.5, 0, dimension == 3 ? 0.3 : 0);
        double[] errors = [.. Enumerable.Range(0, part.Mesh.CellCount).Select(cell =>
            Math.Pow(Size(part.Mesh, cell) / (part.Mesh.Centre(cell) - point).Length, dimension + 2) * Math.Sqrt(Size(part.Mesh, cell)))];
        return mesh.Refine(part.CellIds, errors, new RefinementAim(Order: 1, Remainder: 0.6), MostCells);
    }

    private static double Size(Mesh mesh, int cell) => mesh.Bounds(cell) is var (lower, upper) ? (upper - lower).Length : 0;

    private static bool IsTheSame(MeshPart spread, MeshPart alone)
    {
        var cellOf = alone.CellIds.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return spread.Ranks.Sum(spread.CellIds.Length) == cellOf.Count && spread.CellIds.Index().All(own =>
            (spread.Mesh.Centre(own.Index) - alone.Mesh.Centre(cellOf[own.Item])).Length < 1e-14);
    }

    private static bool IsConforming(MeshPart part)
    {
        var remote = part.FindRemoteSides();
        int stride = part.Neighbours.SidesPerCell;
        var open = from cell in Enumerable.Range(0, part.Mesh.CellCount)
                   from side in Enumerable.Range(cell * stride, part.Mesh.Reference(cell).Faces.Length)
                   where part.Neighbours.Across[side] == FaceNeighbours.None && !remote.ContainsKey(side)
                   select side;
        return open.SequenceEqual(part.Mesh.MarkedFaces.Where(face => !face.IsInner).Select(face => face.Cell * stride + face.Face).Order());
    }

    private static bool IsBalanced(AdaptiveMesh mesh)
    {
        var part = mesh.Part;
        return part.Ranks.Max(part.Mesh.CellCount) <= 3 + 1.05 * part.Ranks.Min(part.Mesh.CellCount);
    }

    // A region's volume is the first moment of its outline, as div x is the dimension. A group of faces has its area vector.
    private static Dictionary<(int Kind, int Label), Triple> Measures(MeshPart part)
    {
        var mesh = part.Mesh;
        var sums = new Dictionary<(int, int), Triple>();
        void Add((int, int) group, Triple value) => sums[group] = sums.GetValueOrDefault(group) + value;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            for (int face = 0; face < mesh.Reference(cell).Faces.Length; face++)
            {
                var corners = Outline(mesh, cell, face);
                Add((0, mesh.CellLabels[cell]), new Triple(Area(corners).Dot(corners[0]) / mesh.Dimension, 0, 0));
            }
        }

        foreach (var face in mesh.MarkedFaces) Add((1, face.Label), Area(Outline(mesh, face.Cell, face.Face)));
        return mesh.Dimension == 1 || mesh.Bends is not null ? sums.Where(sum => sum.Key.Item1 == 1).ToDictionary() : sums;
    }

    private static Triple[] Outline(Mesh mesh, int cell, int face) =>
        Array.ConvertAll(mesh.Reference(cell).Faces[face], corner => mesh.Vertex(mesh.VerticesOf(cell)[corner]));

    private static Triple Area(Triple[] corners) => corners switch
    {
        [var point] => point,
        [var from, var to] => (to - from).Cross(new Triple(0, 0, 1)),
        _ => 0.5 * (corners[2] - corners[0]).Cross(corners[^1] - corners[1]),
    };

    // The volume over the cube of the size, which is negative for a cell that is inside out.
    private static double WorstQuality(Mesh mesh) => Enumerable.Range(0, mesh.CellCount).Min(cell =>
        mesh.JacobianAt(cell, default).Determinant / Math.Pow(Size(mesh, cell), mesh.Dimension));

    // Each refinement pairs the periodic faces anew, and throws if they do not match.
    private AdaptiveMesh Load(Communicator ranks)
    {
        var plan = RunPlan.Make(CaseDocument.Load(path), ranks, ranks.Size, new RunOptions());
        return AdaptiveMesh.From(ranks, (plan.Mesh, [.. plan.Problem.Joints.Periods.Select(period => period.Sides)]));
    }
}
