using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>A copy of the matrix in slices, for vector products that overlap the halo exchange with the interior rows.</summary>
internal sealed unsafe class SlicedOperator : IOperator
{
    private const int RowsPerRelease = 1 << 15;

    private readonly RowOrder order;
    private readonly SlicedMatrix<double> sliced;
    private readonly int[] interiorSlices;
    private readonly int[] boundarySlices;
    private readonly int[] lookahead;
    private readonly Exchanger<double> doubleHalo;
    private readonly Exchanger<float> singleHalo;

    /// <param name="isSpent">The matrix is released as it is copied, so that the two never take up memory together.</param>
    public SlicedOperator(DistributedMatrix matrix, RowOrder order, bool isSpent = false)
    {
        this.order = order;
        var lengths = new int[order.OwnedSlots];
        for (int row = 0; row < matrix.Owned; row++) lengths[order.SlotOf[row]] = matrix.Rows.ColumnsOf(row).Length;
        sliced = new SlicedMatrix<double>(lengths);
        for (int first = 0; first < matrix.Owned; first += RowsPerRelease)
        {
            int end = Math.Min(first + RowsPerRelease, matrix.Owned);
            Fill(matrix.Rows, first, end);
            if (isSpent) matrix.Rows.Release(end);
        }

        (interiorSlices, boundarySlices) = sliced.SplitAt(order.OwnedSlots);
        lookahead = Lookahead.Plan(order.Length, direction: 1, sliced);
        var halo = matrix.Map.ToGhosts.Renumbered(order.SlotOf);
        (doubleHalo, singleHalo) = (new Exchanger<double>(halo), new Exchanger<float>(halo));
    }

    public void Fill(DistributedMatrix matrix) => Fill(matrix.Rows, 0, matrix.Owned);

    public void Multiply(double[] x, double[] y)
    {
        doubleHalo.Begin(x);
        Multiply(interiorSlices, x, y);
        doubleHalo.End(x);
        Multiply(boundarySlices, x, y);
    }

    public void Multiply(float[] z, double[] w, double[] r, double[] s, ref InnerProducts products)
    {
        singleHalo.Begin(z);
        Multiply(interiorSlices, z, w, r, s, ref products);
        singleHalo.End(z);
        Multiply(boundarySlices, z, w, r, s, ref products);
    }

    private void Fill(SparseRows rows, int first, int end)
    {
        (int[] starts, int[] columns, double[] values) = rows;
        int[] slotOf = order.SlotOf;
        for (int row = first; row < end; row++)
        {
            for (int at = starts[row], place = sliced.FirstOf(slotOf[row]); at < starts[row + 1]; at++) sliced.Put(ref place, slotOf[columns[at]], values[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(int[] slices, double[] source, double[] target)
    {
        int half = Vector<double>.Count;
        fixed (int* starts = sliced.Starts, columns = sliced.Columns)
        fixed (double* values = sliced.Values, x = source, y = target)
        {
            foreach (int slice in slices)
            {
                Vector<double> low = default, high = default;
                for (nint at = starts[slice], end = starts[slice + 1]; at < end; at += Simd.Width)
                {
                    Simd.Prefetch(columns + at, Simd.Ahead);
                    Simd.Prefetch(values + at, 2 * Simd.Ahead);
                    low = Vector.MultiplyAddEstimate(Vector.Load(values + at), Simd.Gather(x, columns + at), low);
                    high = Vector.MultiplyAddEstimate(Vector.Load(values + at + half), Simd.Gather(x, columns + at + half), high);
                }

                low.Store(y + slice * Simd.Width);
                high.Store(y + slice * Simd.Width + half);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(int[] slices, float[] source, double[] target, double[] residual, double[] lastImage, ref InnerProducts products)
    {
        int half = Vector<double>.Count;
        var sums = default(PartialProducts);
        fixed (int* starts = sliced.Starts, columns = sliced.Columns, plan = lookahead)
        fixed (double* values = sliced.Values, w = target, r = residual, s = lastImage)
        fixed (float* z = source)
        {
            foreach (int slice in slices)
            {
                Vector<double> w0 = default, w1 = default;
                for (nint at = starts[slice], end = starts[slice + 1]; at < end; at += Simd.Width)
                {
                    Simd.Prefetch(columns + at, Simd.Ahead);
                    Simd.Prefetch(values + at, 2 * Simd.Ahead);
                    w0 = Vector.MultiplyAddEstimate(Vector.Load(values + at), Simd.GatherWidened(z, columns + at), w0);
                    w1 = Vector.MultiplyAddEstimate(Vector.Load(values + at + half), Simd.GatherWidened(z, columns + at + half), w1);
                }

                nint row = slice * Simd.Width;
                Lookahead.Fetch(plan, slice, direction: 1, z);
                Simd.Prefetch(r + row, Simd.Ahead);
                Simd.Prefetch(s + row, Simd.Ahead);
                Simd.Prefetch(w + row, Simd.Ahead);
                w0.Store(w + row);
                w1.Store(w + row + half);
                sums.Add(z + row, w0, w1, r + row, s + row);
            }
        }

        sums.AddTo(ref products);
    }
}
