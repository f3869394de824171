using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Blocks;

/// <summary>
/// The products of a <see cref="SlicedOperator"/> with a vector in each lane. Both work on differences, as its residual does.
/// The residuals lie in a cycle's right-hand side, and so in its order.
/// </summary>
/// <param name="scale">Of the matrix in single precision.</param>
internal sealed unsafe class BlockOperator(SlicedOperator matrix, ArraySegment<double> rowSums, double scale, BlockCycle cycle)
{
    private readonly Exchanger<double> doubleHalo = new(matrix.Halo, width: Simd.Width);
    private readonly Exchanger<float> singleHalo = new(matrix.Halo, width: Simd.Width);

    /// <summary>For each slot of the matrix, that of the cycle.</summary>
    public int[] CycleSlots { get; } = Reordering.Sources(cycle.Order, matrix.Order);

    /// <summary>Collective. Sets the residuals to weight × (b − A x), and this rank's share of the sums of b − A x.</summary>
    public void Subtract(Span<double> b, Span<double> x, double[] weights, Span<ResidualSums> sums)
    {
        sums.Clear();
        doubleHalo.Begin(x);
        Subtract(matrix.InteriorSlices, b, x, weights, sums);
        doubleHalo.End(x);
        Subtract(matrix.BoundarySlices, b, x, weights, sums);
    }

    /// <summary>Collective. s = A p, with this rank's share of the inner products.</summary>
    public void Multiply(Span<float> p, Span<float> s, Span<BlockProducts> products)
    {
        products.Clear();
        singleHalo.Begin(p);
        Multiply(matrix.InteriorSlices, p, s, products);
        singleHalo.End(p);
        Multiply(matrix.BoundarySlices, p, s, products);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(Range slices, Span<double> loads, Span<double> solutions, double[] weights, Span<ResidualSums> sums)
    {
        Vector<double> lowWeight = new(weights), highWeight = new(weights, Vector<double>.Count);
        Vector<double> squares0 = default, squares1 = default, flows0 = default, flows1 = default;
        Vector<double> energy0 = default, energy1 = default, size0 = default, size1 = default;
        fixed (int* starts = matrix.Entries.Starts, columns = matrix.Entries.Columns, slots = CycleSlots)
        fixed (double* values = matrix.Entries.Values, diagonal = matrix.Diagonal, totals = rowSums.AsSpan(), b = loads, x = solutions)
        fixed (float* r = cycle.RightHandSide)
        {
            for (nint row = slices.Start.Value * Simd.Width, endRow = slices.End.Value * Simd.Width; row < endRow; row++)
            {
                Vector<double>* own = (Vector<double>*)x + 2 * row, load = (Vector<double>*)b + 2 * row;
                Simd.Prefetch(load, Simd.Ahead);
                Simd.Prefetch(own, 8 * Simd.Ahead);
                Vector<double> own0 = own[0], own1 = own[1], left0 = load[0] - totals[row] * own0, left1 = load[1] - totals[row] * own1;
                int* start = starts + (nuint)row / (nuint)Simd.Width;
                for (nint at = start[0] + (row & (Simd.Width - 1)), end = start[1]; at < end; at += Simd.Width)
                {
                    var other = (Vector<double>*)x + 2 * (nint)columns[at];
                    Vector<double> step0 = other[0] - own0, step1 = other[1] - own1, flow0 = values[at] * step0, flow1 = values[at] * step1;
                    (left0, left1) = (left0 - flow0, left1 - flow1);
                    (flows0, flows1) = (flows0 + flow0 * flow0, flows1 + flow1 * flow1);
                    (energy0, energy1) = (energy0 + Vector.Abs(flow0 * step0), energy1 + Vector.Abs(flow1 * step1));
                }

                ((Vector<float>*)r)[slots[row]] = Simd.WithoutTiny(Vector.Narrow(lowWeight * left0, highWeight * left1));
                (squares0, squares1) = (squares0 + left0 * left0, squares1 + left1 * left1);
                (own0, own1) = (diagonal[row] * own0, diagonal[row] * own1);
                (size0, size1) = (size0 + own0 * own0, size1 + own1 * own1);
            }
        }

        AddTo(sums, squares0, flows0, energy0, size0);
        AddTo(sums[Vector<double>.Count..], squares1, flows1, energy1, size1);
    }

    private static void AddTo(Span<ResidualSums> sums, Vector<double> squares, Vector<double> flows, Vector<double> energy, Vector<double> size)
    {
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            sums[lane].Residual += squares[lane];
            sums[lane].Flows += flows[lane];
            sums[lane].Energy += energy[lane];
            sums[lane].Size += size[lane];
        }
    }

    private void Multiply(Range slices, Span<float> p, Span<float> s, Span<BlockProducts> products)
    {
        for (int first = slices.Start.Value; first < slices.End.Value; first += BlockProducts.SlicesPerSum)
            Multiply(first, Math.Min(first + BlockProducts.SlicesPerSum, slices.End.Value), p, s, products);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(nint firstSlice, nint endSlice, Span<float> direction, Span<float> image, Span<BlockProducts> products)
    {
        Vector<float> ps = default, pr = default, rs = default, ss = default, rr = default;
        var narrowed = new Vector<double>(scale);
        fixed (int* starts = matrix.Entries.Starts, columns = matrix.Entries.Columns, slots = CycleSlots)
        fixed (double* values = matrix.Entries.Values, totals = rowSums.AsSpan())
        fixed (float* directions = direction, images = image, residuals = cycle.RightHandSide)
        {
            Vector<float>* p = (Vector<float>*)directions, s = (Vector<float>*)images, r = (Vector<float>*)residuals;
            float* weights = stackalloc float[Simd.Width];
            for (nint slice = firstSlice; slice < endSlice; slice++)
            {
                Vector<float>* own = p + slice * Simd.Width, sum = s + slice * Simd.Width;
                Narrow(totals + slice * Simd.Width, narrowed).Store(weights);
                for (nint row = 0; row < Simd.Width; row++) sum[row] = weights[row] * own[row];
                for (nint at = starts[slice], end = starts[slice + 1]; at < end; at += Simd.Width)
                {
                    Simd.Prefetch(columns + at, Simd.Ahead);
                    Simd.Prefetch(values + at, 2 * Simd.Ahead);
                    Narrow(values + at, narrowed).Store(weights);
                    for (nint row = 0; row < Simd.Width; row += 2)
                    {
                        ulong both = *(ulong*)(columns + at + row);
                        sum[row] = Vector.MultiplyAddEstimate(new Vector<float>(weights[row]), p[(uint)both] - own[row], sum[row]);
                        sum[row + 1] = Vector.MultiplyAddEstimate(new Vector<float>(weights[row + 1]), p[both >> 32] - own[row + 1], sum[row + 1]);
                    }
                }

                for (nint row = 0; row < Simd.Width; row++)
                {
                    int* slot = slots + slice * Simd.Width + row;
                    Simd.Prefetch(sum + row, Simd.Ahead);
                    Simd.Prefetch(own + row, 8 * Simd.Ahead);
                    Simd.Prefetch(r + slot[Reordering.Padding], 0);
                    Vector<float> residual = r[*slot], product = sum[row];
                    (ps, pr) = (ps + own[row] * product, pr + own[row] * residual);
                    (rs, ss, rr) = (rs + residual * product, ss + product * product, rr + residual * residual);
                }
            }
        }

        for (int lane = 0; lane < Simd.Width; lane++) products[lane].Add(ps[lane], pr[lane], rs[lane], ss[lane], rr[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Narrow(double* values, Vector<double> factor) =>
        Vector.Narrow(factor * Vector.Load(values), factor * Vector.Load(values + Vector<double>.Count));
}

/// <summary>One lane's inner products of the direction p, its image s and the residual r.</summary>
internal struct BlockProducts
{
    /// <summary>Sums in single precision are kept this short.</summary>
    public const int SlicesPerSum = 64;

    public double PS, PR, RS, SS, RR;

    public void Add(float ps, float pr, float rs, float ss, float rr) => (PS, PR, RS, SS, RR) = (PS + ps, PR + pr, RS + rs, SS + ss, RR + rr);
}
