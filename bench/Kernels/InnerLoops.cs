using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using SplitLsq.Algebra;
using SplitLsq.Algebra.Multigrid;
using SplitLsq.Cases;
using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Memory;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Kernels;

/// <summary>The inner loops of the flux half of pulse-3d on one core, beside three measures of memory bandwidth.</summary>
public class InnerLoops
{
    private const int TriadLength = 20_000_000;

    private readonly ArraySegment<double> a = Filled(TriadLength, 1.0), b = Filled(TriadLength, 2.0), c = Filled(TriadLength, 3.0);
    private readonly Domain domain;
    private readonly CellMap cells;
    private readonly CondensedCells condensed;
    private readonly SlicedOperator product;
    private readonly GaussSeidel smoother;
    private readonly FormulaProgram source;
    private readonly ArraySegment<float> load, iterate;
    private readonly ArraySegment<double> w, r, s;

    public InnerLoops()
    {
        var alone = Communicator.Alone();
        MeshInput? mesh = null;
        var problem = CaseDocument.Load(Path.Combine(AppContext.BaseDirectory, "pulse-3d.toml")).Bind(given => (mesh = MeshInput.Load(given, alone)).Summary).Problem;
        domain = new Domain(problem, mesh!.Distribute(alone, new RankRange(0, 1), alone)!, mesh.Summary, isFluxMesh: false);
        (cells, condensed, source) = (new CellMap(domain.Mesh, domain.Rules), new CondensedCells(domain), new FormulaProgram(problem.Materials[0].Source.Components));

        var matrix = FluxMatrix();
        var skeleton = Skeleton.Of(matrix);
        var order = new SweepOrder(skeleton, RowBlocks.Strongest(skeleton), isCoarse: []);
        (product, smoother) = (new SlicedOperator(matrix, order.Rows), new GaussSeidel(skeleton, order, scale: 1, SmoothedLevel.SweepsAboveGivenSpace));
        (load, iterate) = (Filled(order.Rows.Length, 1f), Filled(order.Rows.Length, 1f));
        (w, r, s) = (Filled(order.Rows.Length, 1.0), Filled(order.Rows.Length, 1.0), Filled(order.Rows.Length, 1.0));
        for (int i = 0; i < Points; i++) (a.AsSpan()[i], b.AsSpan()[i], c.AsSpan()[i]) = (i % 97 / 97.0, i % 89 / 89.0, i % 83 / 83.0);

        // Each array counts once per pass over it, and padding does not count.
        long entries = matrix.Rows.Entries, rows = matrix.Owned;
        BytesMoved[nameof(Triad)] = BytesMoved[nameof(StreamedTriad)] = 3L * sizeof(double) * TriadLength;
        BytesMoved[nameof(Read)] = 2L * sizeof(double) * TriadLength;
        BytesMoved[nameof(MatrixProduct)] = entries * sizeof(double) + (entries - rows) * sizeof(int) + rows * (sizeof(float) + 3 * sizeof(double));
        BytesMoved[nameof(Smoother)] = SweptBytes(skeleton, order);
        BytesMoved[nameof(Assembly)] = domain.Mesh.CellCount * (4L * sizeof(int) + 16 * sizeof(double)) + domain.Mesh.Coordinates.Length * sizeof(double);
        BytesMoved[nameof(Formula)] = 4L * sizeof(double) * Points;
    }

    internal static Dictionary<string, long> BytesMoved { get; } = [];

    private int Points => 4 * domain.Mesh.CellCount;

    /// <summary>STREAM's loop, with ordinary stores.</summary>
    [Benchmark]
    public void Triad()
    {
        Span<Vector<double>> sums = Vectors(a), scaled = Vectors(b), added = Vectors(c);
        for (int i = 0; i < sums.Length; i++) sums[i] = added[i] + 0.5 * scaled[i];

        static Span<Vector<double>> Vectors(Span<double> numbers) => MemoryMarshal.Cast<double, Vector<double>>(numbers);
    }

    /// <summary>The same with stores that bypass the cache, which suit only a result that is not read again soon.</summary>
    [Benchmark]
    public void StreamedTriad() => TensorPrimitives.MultiplyAdd<double>(b, 0.5, c, a);

    /// <summary>A core reads and writes at once, so this is the limit for a kernel that mostly reads.</summary>
    [Benchmark]
    public double Read() => TensorPrimitives.Dot<double>(b, c);

    /// <summary>The product inside CG, with its inner products.</summary>
    [Benchmark]
    public double MatrixProduct()
    {
        var products = default(InnerProducts);
        product.Multiply(iterate, w, r, s, ref products);
        return products.ZW;
    }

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
        for (int first = 0, count = 4 * Lanes.Count; first < Points; first += count)
            source.Evaluate(a.AsSpan(first, count), b.AsSpan(first, count), c.AsSpan(first, count), 0.1, default, a.AsSpan(Points + first, count));
    }

    private static ArraySegment<T> Filled<T>(int length, T value)
        where T : unmanaged
    {
        var array = Pages.AllocateAligned<T>(length);
        array.AsSpan().Fill(value);
        return array;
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
        return condensed.Factor(cells, material.Capacity.At(cells, 0), domain.Problem.TimeStep, material.Diffusion.At(cells, 0));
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
