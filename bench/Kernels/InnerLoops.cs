using BenchmarkDotNet.Attributes;
using SplitLsq.Algebra;
using SplitLsq.Algebra.Multigrid;
using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Partition;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Kernels;

/// <summary>The smoother, assembly and the source formula of pulse-3d's flux half.</summary>
public class InnerLoops
{
    private readonly Domain domain = BenchCases.Load("pulse-3d").Flux!.Domain;
    private readonly CellMap cells;
    private readonly CondensedCells condensed;
    private readonly GaussSeidel smoother;
    private readonly FormulaProgram source;
    private readonly ArraySegment<float> load, iterate;
    private readonly double[] x, y, z, values;
    private readonly long sweptBytes;

    public InnerLoops()
    {
        (cells, condensed, source) = (new CellMap(domain.Mesh, domain.Rules), new CondensedCells(domain), new FormulaProgram(domain.Problem.Materials[0].Source.Components));
        var skeleton = Skeleton.Of(FluxMatrix());
        var order = new SweepOrder(skeleton, RowBlocks.Strongest(skeleton), isCoarse: []);
        (smoother, sweptBytes) = (new GaussSeidel(skeleton, order, scale: 1, SmoothedLevel.SweepsAboveGivenSpace), SweptBytes(skeleton, order));
        (load, iterate) = (Operands.Filled(order.Rows.Length, 1f), Operands.Filled(order.Rows.Length, 1f));

        double[] Sawtooth(int period) => [.. Enumerable.Range(0, 4 * domain.Mesh.CellCount).Select(point => (double)(point % period) / period)];
        (x, y, z, values) = (Sawtooth(97), Sawtooth(89), Sawtooth(83), Sawtooth(1));
    }

    internal TimedKernel[] Kernels =>
    [
        new("smoother", sweptBytes, Smoother),
        new("assembly", domain.Mesh.CellCount * (4L * sizeof(int) + 16 * sizeof(double)) + domain.Mesh.Coordinates.Length * sizeof(double), Assembly),
        new("formula", 4L * sizeof(double) * values.Length, Formula),
    ];

    /// <summary>The fine level of a cycle: a forward sweep and the backward ones.</summary>
    [Benchmark]
    public void Smoother()
    {
        smoother.ForwardFromZero(load, iterate);
        smoother.Backward(load, iterate);
    }

    /// <summary>Every cell's coefficients, flux matrix and elimination.</summary>
    [Benchmark]
    public void Assembly()
    {
        foreach (var batch in domain.Batches) Factor(batch);
    }

    /// <summary>The source at as many points as the mesh has, a batch at a time.</summary>
    [Benchmark]
    public void Formula()
    {
        for (int first = 0, count = 4 * Lanes.Count; first < values.Length; first += count)
            source.Evaluate(x.AsSpan(first, count), y.AsSpan(first, count), z.AsSpan(first, count), 0.1, default, values.AsSpan(first, count));
    }

    // A forward sweep reads half of the entries outside the blocks. Every sweep reads the blocks' inverses and b, and writes x.
    private static long SweptBytes(DistributedMatrix skeleton, SweepOrder order)
    {
        (var blocks, int[] slots) = (new DiagonalBlocks(order), order.Rows.SlotOf);
        long outside = 0, sweeps = SmoothedLevel.SweepsAboveGivenSpace;
        for (int row = 0; row < skeleton.Owned; row++)
            foreach (int column in skeleton.Rows.ColumnsOf(row)) outside += blocks.Around(slots[row]) == blocks.Around(slots[column]) ? 0 : 1;
        return (2 * sweeps + 1) * outside / 2 * (sizeof(float) + sizeof(int)) + (sweeps + 1) * (blocks.Entries.Length + 2L * skeleton.Owned) * sizeof(float);
    }

    private Span<Lanes> Factor(Batch batch)
    {
        var material = domain.Materials[0];
        cells.Load(batch);
        return condensed.Factor(cells, material.Capacity.At(cells, 0), domain.Problem.Time.Step, material.Diffusion.At(cells, 0), joints: null);
    }

    // Its values decide the order of the rows. No face is fixed.
    private DistributedMatrix FluxMatrix()
    {
        var faces = NodeNumbering.Number(domain.Part, shape => domain.FluxElements[shape].FaceNodes);
        var rows = CellPattern.Build(faces, new bool[faces.Map.Local]);
        Array.Clear(rows.Values);
        foreach (var batch in domain.Batches)
        {
            var entries = Lanes.Numbers(Factor(batch));
            for (int lane = 0; lane < batch.Count; lane++)
            {
                var indices = faces.Of(batch.First + lane);
                for (int i = 0; i < indices.Length; i++)
                    for (int j = 0; j < indices.Length; j++) rows.Values[rows.Find(indices[i], indices[j])] += entries[Symmetric.At(i, j) * Lanes.Count + lane];
            }
        }

        return new DistributedMatrix(faces.Map, rows);
    }
}
