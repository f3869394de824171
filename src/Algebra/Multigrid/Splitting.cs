using System.Numerics.Tensors;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// A matrix as L + D + U in a <see cref="SweepOrder"/>, with the ghosts' columns in U and with D inverted. A forward sweep and
/// the residual after it then read each entry only once between them.
/// </summary>
internal sealed class Splitting
{
    private readonly SweepOrder order;

    /// <param name="keepsSum">Whether to store <see cref="Sum"/>.</param>
    public Splitting(DistributedMatrix matrix, SweepOrder order, double scale, bool keepsSum)
    {
        (this.order, Diagonal) = (order, new DiagonalBlocks(order));
        int[] slotOf = order.Rows.SlotOf, lowerLengths = new int[order.Rows.OwnedSlots], upperLengths = new int[order.Rows.OwnedSlots];
        for (int row = 0, owned = matrix.Owned; row < owned; row++)
        {
            int slot = slotOf[row], earlier = 0, later = IsOnBorder(slot) ? 1 : 0;
            var group = Diagonal.Around(slot);
            foreach (int column in matrix.Rows.ColumnsOf(row))
            {
                earlier += slotOf[column] < group.FirstSlot ? 1 : 0;
                later += slotOf[column] >= group.EndSlot ? 1 : 0;
            }

            (lowerLengths[slot], upperLengths[slot]) = (earlier, later);
        }

        if (keepsSum)
        {
            int[] lengths = Pages.Allocate<int>(lowerLengths.Length, clear: false);
            TensorPrimitives.Add<int>(lowerLengths, upperLengths, lengths);
            Sum = new SlicedMatrix<float>(lengths);
        }

        (Lower, Upper) = (new SlicedMatrix<float>(lowerLengths), new SlicedMatrix<float>(upperLengths));
        Fill(matrix, scale);
    }

    public SlicedMatrix<float> Lower { get; }

    public DiagonalBlocks Diagonal { get; }

    public SlicedMatrix<float> Upper { get; }

    /// <summary>L + U. Where rows are short, one loop over it is a third quicker than two loops of changing lengths.</summary>
    public SlicedMatrix<float>? Sum { get; }

    /// <summary>Takes new values on the same pattern.</summary>
    public void Fill(DistributedMatrix matrix, double scale)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        int[] slotOf = order.Rows.SlotOf;
        Diagonal.Clear();
        for (int row = 0, owned = matrix.Owned; row < owned; row++)
        {
            int slot = slotOf[row], nextLower = Lower.FirstOf(slot), nextUpper = Upper.FirstOf(slot), nextInSum = Sum?.FirstOf(slot) ?? 0;
            var group = Diagonal.Around(slot);
            double dominance = 0, offRank = 0;
            for (int at = starts[row]; at < starts[row + 1]; at++)
            {
                int other = slotOf[columns[at]];
                double value = scale * values[at];
                if ((uint)(other - group.FirstSlot) < (uint)(group.EndSlot - group.FirstSlot))
                {
                    dominance += other == slot ? value : -Math.Abs(value);
                    if (other <= slot) Diagonal.Add(group, slot, other, value);
                    continue;
                }

                if (other < slot) Lower.Put(ref nextLower, other, (float)value);
                else Upper.Put(ref nextUpper, other, (float)value);
                Sum?.Put(ref nextInSum, other, (float)value);
                if (columns[at] >= owned) offRank += Math.Abs(value);
            }

            if (!IsOnBorder(slot)) continue;

            // Jacobi between ranks converges only if the diagonal outweighs the coupling; U takes back what is added.
            double added = Math.Max(0, 0.75 * offRank - 0.5 * Math.Max(dominance, 0));
            Diagonal.Add(group, slot, slot, added);
            Upper.Put(ref nextUpper, slot, (float)-added);
            Sum?.Put(ref nextInSum, slot, (float)-added);
        }

        Diagonal.Invert();
    }

    private bool IsOnBorder(int slot) => slot < order.BorderSlices * Simd.Width;
}
