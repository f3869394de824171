namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// A matrix as L + D + U in a <see cref="SweepOrder"/>, with the ghosts' columns in U and with D inverted. A forward sweep and
/// the residual after it then read each entry only once between them.
/// </summary>
internal sealed class Splitting
{
    private readonly SweepOrder order;

    public Splitting(DistributedMatrix matrix, SweepOrder order, double scale)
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

        (Lower, Upper) = (new SlicedMatrix<float>(lowerLengths), new SlicedMatrix<float>(upperLengths));
        Fill(matrix, scale);
    }

    public SlicedMatrix<float> Lower { get; }

    public DiagonalBlocks Diagonal { get; }

    public SlicedMatrix<float> Upper { get; }

    /// <summary>Takes new values on the same pattern.</summary>
    public void Fill(DistributedMatrix matrix, double scale)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        int[] slotOf = order.Rows.SlotOf, lowerColumns = Lower.Columns, upperColumns = Upper.Columns;
        float[] lowerValues = Lower.Values, upperValues = Upper.Values;
        Diagonal.Clear();
        for (int row = 0, owned = matrix.Owned; row < owned; row++)
        {
            int slot = slotOf[row], nextLower = Lower.FirstOf(slot), nextUpper = Upper.FirstOf(slot);
            var group = Diagonal.Around(slot);
            double dominance = 0, offRank = 0;
            for (int at = starts[row]; at < starts[row + 1]; at++)
            {
                int other = slotOf[columns[at]];
                double value = scale * values[at];
                if (other < group.FirstSlot)
                {
                    (lowerColumns[nextLower], lowerValues[nextLower]) = (other, (float)value);
                    nextLower += Simd.Width;
                }
                else if (other >= group.EndSlot)
                {
                    (upperColumns[nextUpper], upperValues[nextUpper]) = (other, (float)value);
                    nextUpper += Simd.Width;
                    if (columns[at] >= owned) offRank += Math.Abs(value);
                }
                else
                {
                    dominance += other == slot ? value : -Math.Abs(value);
                    if (other <= slot) Diagonal.Add(group, slot, other, value);
                }
            }

            if (!IsOnBorder(slot)) continue;

            // Jacobi between ranks converges only if the diagonal outweighs the coupling; U takes back what is added.
            double added = Math.Max(0, 0.75 * offRank - 0.5 * Math.Max(dominance, 0));
            Diagonal.Add(group, slot, slot, added);
            (upperColumns[nextUpper], upperValues[nextUpper]) = (slot, (float)-added);
        }

        Diagonal.Invert();
    }

    private bool IsOnBorder(int slot) => slot < order.BorderSlices * Simd.Width;
}
