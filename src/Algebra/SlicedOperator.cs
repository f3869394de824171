using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// A copy of the matrix in slices, for vector products that overlap the halo exchange with the interior rows. The diagonal is kept
/// apart, as it needs no gather.
/// </summary>
internal sealed unsafe class SlicedOperator
{
    private const int RowsPerRelease = 1 << 15;

    // A product reads so many arrays at once that each needs less of a lead.
    private const int Ahead = Simd.Ahead * 3 / 4;

    private readonly ArraySegment<double> diagonal;
    private readonly SlicedMatrix<double> sliced;
    private readonly int[] lookahead;
    private readonly Exchanger<double> doubleHalo;
    private readonly Exchanger<float> singleHalo;

    /// <param name="matrix">Each of its rows starts with the diagonal.</param>
    /// <param name="isSpent">The matrix is released as it is copied, so that the two never take up memory together.</param>
    public SlicedOperator(DistributedMatrix matrix, bool isSpent = false)
    {
        var order = ProductOrder.Of(matrix, out int interior);
        long entries = matrix.Rows.Starts[matrix.Owned];
        (Order, Bytes) = (order, entries * sizeof(double) + (entries - matrix.Owned) * sizeof(int));
        var lengths = new int[order.OwnedSlots];
        for (int row = 0; row < matrix.Owned; row++) lengths[order.SlotOf[row]] = matrix.Rows.ColumnsOf(row).Length - 1;
        (sliced, diagonal) = (new SlicedMatrix<double>(lengths), Pages.AllocateAligned<double>(order.OwnedSlots));
        for (int first = 0; first < matrix.Owned; first += RowsPerRelease)
        {
            int end = Math.Min(first + RowsPerRelease, matrix.Owned);
            Fill(matrix.Rows, first, end);
            if (isSpent) matrix.Rows.Release(end);
        }

        (InteriorSlices, BoundarySlices) = (..interior, interior..sliced.Slices);
        lookahead = Lookahead.Plan(order.Length, direction: 1, sliced);
        Halo = matrix.Map.ToGhosts.Renumbered(order.SlotOf);
        (doubleHalo, singleHalo) = (new Exchanger<double>(Halo), new Exchanger<float>(Halo));
    }

    public RowOrder Order { get; }

    /// <summary>All but the diagonal.</summary>
    public SlicedMatrix<double> Entries => sliced;

    public Span<double> Diagonal => diagonal;

    /// <summary>Those that read no ghost.</summary>
    public Range InteriorSlices { get; }

    public Range BoundarySlices { get; }

    public ExchangePlan Halo { get; }

    /// <summary>What a product must read of the matrix, without padding.</summary>
    public long Bytes { get; }

    /// <summary>Takes new values on the same pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh(SparseRows rows)
    {
        fixed (int* starts = rows.Starts, slots = Order.SlotOf)
        fixed (double* values = rows.Values, ownEntries = diagonal.AsSpan(), others = sliced.Values)
        {
            double* value = values;
            for (nint row = 0, owned = Order.Owned; row < owned; row++)
            {
                Simd.Prefetch(value, Simd.Ahead);
                ownEntries[slots[row]] = *value++;
                for (double* place = others + sliced.FirstOf(slots[row]), end = values + starts[row + 1]; value < end; place += Simd.Width) *place = *value++;
            }
        }
    }

    /// <summary>Collective. y = A x.</summary>
    public void Multiply(Span<double> x, Span<double> y)
    {
        doubleHalo.Begin(x);
        Multiply(InteriorSlices, x, y);
        doubleHalo.End(x);
        Multiply(BoundarySlices, x, y);
    }

    /// <summary>
    /// Collective. Takes A x from <paramref name="r"/>, as the rows' sums times x plus the entries times differences of x.
    /// Neither a large constant in x nor entries far larger than their row's sum then cost any digits.
    /// </summary>
    /// <returns>This rank's share of the sums.</returns>
    public ResidualSums Subtract(Span<double> rowSums, Span<double> x, Span<double> r)
    {
        var sums = default(ResidualSums);
        doubleHalo.Begin(x);
        Subtract(InteriorSlices, rowSums, x, r, ref sums);
        doubleHalo.End(x);
        Subtract(BoundarySlices, rowSums, x, r, ref sums);
        return sums;
    }

    /// <summary>Collective. w = A z; it also adds this rank's share of the inner products that CG needs.</summary>
    public void Multiply(Span<float> z, Span<double> w, Span<double> r, Span<double> s, ref InnerProducts products)
    {
        var sums = default(PartialProducts);
        singleHalo.Begin(z);
        Multiply(InteriorSlices, z, w, r, s, ref sums);
        singleHalo.End(z);
        Multiply(BoundarySlices, z, w, r, s, ref sums);
        sums.AddTo(ref products);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(Range slices, Span<double> rowSums, Span<double> source, Span<double> residual, ref ResidualSums sums)
    {
        Vector<double> squares = default, flows = default, energy = default, size = default;
        fixed (int* starts = sliced.Starts, columns = sliced.Columns, plan = lookahead)
        fixed (double* values = sliced.Values, d = diagonal.AsSpan(), s = rowSums, x = source, r = residual)
        {
            for (nint slice = slices.Start.Value, endSlice = slices.End.Value; slice < endSlice; slice++)
            {
                for (nint half = 0, row = slice * Simd.Width; half < Simd.Width; half += Vector<double>.Count, row += Vector<double>.Count)
                {
                    Vector<double> own = Vector.Load(x + row), left = Vector.Load(r + row) - Vector.Load(s + row) * own;
                    for (nint at = starts[slice] + half, end = starts[slice + 1]; at < end; at += Simd.Width)
                    {
                        Simd.Prefetch(columns + at, Ahead);
                        Simd.Prefetch(values + at, 2 * Ahead);
                        Vector<double> step = Simd.Gather(x, columns + at) - own, flow = Vector.Load(values + at) * step;
                        left -= flow;
                        flows += flow * flow;
                        energy += Vector.Abs(flow * step);
                    }

                    left.Store(r + row);
                    squares += left * left;
                    own *= Vector.Load(d + row);
                    size += own * own;
                }

                Lookahead.Fetch(plan, slice, direction: 1, x);
            }
        }

        sums.Residual += Vector.Sum(squares);
        sums.Flows += Vector.Sum(flows);
        sums.Energy += Vector.Sum(energy);
        sums.Size += Vector.Sum(size);
    }

    private void Fill(SparseRows rows, int first, int end)
    {
        (int[] starts, int[] columns, double[] values) = rows;
        int[] slotOf = Order.SlotOf;
        Span<double> ownEntries = diagonal;
        for (int row = first; row < end; row++)
        {
            ownEntries[slotOf[row]] = values[starts[row]];
            for (int at = starts[row] + 1, place = sliced.FirstOf(slotOf[row]); at < starts[row + 1]; at++) sliced.Put(ref place, slotOf[columns[at]], values[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(Range slices, Span<double> source, Span<double> target)
    {
        int half = Vector<double>.Count;
        fixed (int* starts = sliced.Starts, columns = sliced.Columns, plan = lookahead)
        fixed (double* values = sliced.Values, d = diagonal.AsSpan(), x = source, y = target)
        {
            for (nint slice = slices.Start.Value, endSlice = slices.End.Value; slice < endSlice; slice++)
            {
                nint row = slice * Simd.Width;
                Vector<double> low = Vector.Load(d + row) * Vector.Load(x + row), high = Vector.Load(d + row + half) * Vector.Load(x + row + half);
                for (nint at = starts[slice], end = starts[slice + 1]; at < end; at += Simd.Width)
                {
                    Simd.Prefetch(columns + at, Ahead);
                    Simd.Prefetch(values + at, 2 * Ahead);
                    low = Vector.MultiplyAddEstimate(Vector.Load(values + at), Simd.Gather(x, columns + at), low);
                    high = Vector.MultiplyAddEstimate(Vector.Load(values + at + half), Simd.Gather(x, columns + at + half), high);
                }

                Lookahead.Fetch(plan, slice, direction: 1, x);
                Simd.Prefetch(d + row, Ahead);
                Simd.Prefetch(y + row, Ahead);
                low.Store(y + row);
                high.Store(y + row + half);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(Range slices, Span<float> source, Span<double> target, Span<double> residual, Span<double> lastImage, ref PartialProducts total)
    {
        int half = Vector<double>.Count;
        var sums = total;
        fixed (int* starts = sliced.Starts, columns = sliced.Columns, plan = lookahead)
        fixed (double* values = sliced.Values, d = diagonal.AsSpan(), w = target, r = residual, s = lastImage)
        fixed (float* z = source)
        {
            int* column = columns + starts[slices.Start.Value];
            double* value = values + starts[slices.Start.Value];
            for (nint slice = slices.Start.Value, endSlice = slices.End.Value; slice < endSlice; slice++)
            {
                nint row = slice * Simd.Width;
                Vector<double> z0 = Vector.WidenLower(Vector.Load(z + row)), z1 = Vector.WidenUpper(Vector.Load(z + row));
                Vector<double> w0 = Vector.Load(d + row) * z0, w1 = Vector.Load(d + row + half) * z1;
                for (int* end = columns + starts[slice + 1]; column < end; column += Simd.Width, value += Simd.Width)
                {
                    Simd.Prefetch(column, Ahead);
                    Simd.Prefetch(value, 2 * Ahead);
                    w0 = Vector.MultiplyAddEstimate(Vector.Load(value), Simd.GatherWidened(z, column), w0);
                    w1 = Vector.MultiplyAddEstimate(Vector.Load(value + half), Simd.GatherWidened(z, column + half), w1);
                }

                Lookahead.Fetch(plan, slice, direction: 1, z);
                Simd.Prefetch(d + row, Ahead);
                Simd.Prefetch(r + row, Ahead);
                Simd.Prefetch(s + row, Ahead);
                Simd.Prefetch(w + row, Ahead);
                w0.Store(w + row);
                w1.Store(w + row + half);
                sums.Add(z0, w0, Vector.Load(r + row), Vector.Load(s + row));
                sums.Add(z1, w1, Vector.Load(r + row + half), Vector.Load(s + row + half));
            }
        }

        total = sums;
    }
}
