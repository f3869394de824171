using SplitLsq.Meshes;
using SplitLsq.Partition;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Unit.Reports;

/// <summary>Snapshots on a box of u = (1 + t)(x + 2y + 3z), with the cell's centre for a flux, at t = step / 10.</summary>
internal sealed class AnalyticFields
{
    private readonly Snapshot snapshot;

    public AnalyticFields(CellShape shape, int[] cells, double[] size)
    {
        var box = new Box(new double[size.Length], size, cells, shape, LeftDiagonal: false, Refinements: 0);
        var generator = new BoxGenerator(box, parts: 1);
        var mesh = generator.Generate(generator.Partition(), part: 0).Mesh;
        Summary = box.Summarize();
        snapshot = new Snapshot
        {
            Mesh = mesh,
            U = new double[mesh.VertexCount],
            Flux = [.. Enumerable.Range(0, mesh.CellCount).Select(mesh.Centre).SelectMany(centre => new[] { centre.X, centre.Y, centre.Z })],
            Estimate = [.. Enumerable.Repeat(1e-3, mesh.CellCount)],
            Region = new int[mesh.CellCount],
            Rank = 0,
            FluxRank = new int[mesh.CellCount],
        };
    }

    public MeshSummary Summary { get; }

    public static double U(Triple point, int step) => (1 + step / 10.0) * (point.X + 2 * point.Y + 3 * point.Z);

    public Snapshot At(int step)
    {
        for (int vertex = 0; vertex < snapshot.U.Length; vertex++) snapshot.U[vertex] = U(snapshot.Mesh.Vertex(vertex), step);
        return snapshot with { Step = step, Time = step / 10.0 };
    }
}
