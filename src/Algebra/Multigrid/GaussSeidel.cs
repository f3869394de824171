using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// Gauss–Seidel within a rank and Jacobi between ranks. The matrix is kept as L + D + U, with the ghosts' columns in U,
/// so that a forward sweep and the residual after it read each entry only once between them.
/// </summary>
internal sealed class GaussSeidel
{
    private readonly RowOrder order;
    private readonly SlicedMatrix<float> lower;
    private readonly SlicedMatrix<float> upper;
    private readonly float[] inverseDiagonal;
    private readonly int[] interiorSlices;
    private readonly int[] boundarySlices;
    private readonly Exchanger<float> halo;

    public GaussSeidel(DistributedMatrix matrix, RowOrder order, double scale)
    {
        this.order = order;
        (int[] starts, int[] columns, _) = matrix.Rows;
        int[] slotOf = order.SlotOf, lowerLengths = new int[order.OwnedSlots], upperLengths = new int[order.OwnedSlots];
        for (int row = 0, owned = matrix.Owned; row < owned; row++)
        {
            int slot = slotOf[row], earlier = 0, highest = 0;
            for (int at = starts[row]; at < starts[row + 1]; at++)
            {
                earlier += slotOf[columns[at]] < slot ? 1 : 0;
                highest = Math.Max(highest, columns[at]);
            }

            lowerLengths[slot] = earlier;
            upperLengths[slot] = starts[row + 1] - starts[row] - earlier - (highest < owned ? 1 : 0);
        }

        (lower, upper) = (new SlicedMatrix<float>(lowerLengths), new SlicedMatrix<float>(upperLengths));
        inverseDiagonal = new float[order.OwnedSlots];
        Fill(matrix, scale);
        (interiorSlices, boundarySlices) = upper.SplitAt(order.OwnedSlots);
        halo = new Exchanger<float>(matrix.Map.ToGhosts.Renumbered(slotOf));
    }

    public void Fill(DistributedMatrix matrix, double scale)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        int[] slotOf = order.SlotOf, lowerColumns = lower.Columns, upperColumns = upper.Columns;
        float[] lowerValues = lower.Values, upperValues = upper.Values;
        for (int row = 0, owned = matrix.Owned; row < owned; row++)
        {
            int slot = slotOf[row], nextLower = lower.FirstOf(slot), nextUpper = upper.FirstOf(slot);
            double diagonal = 0, offRank = 0;
            for (int at = starts[row]; at < starts[row + 1]; at++)
            {
                int other = slotOf[columns[at]];
                double value = scale * values[at];
                if (other < slot)
                {
                    (lowerColumns[nextLower], lowerValues[nextLower]) = (other, (float)value);
                    nextLower += Simd.Width;
                }
                else if (other > slot)
                {
                    (upperColumns[nextUpper], upperValues[nextUpper]) = (other, (float)value);
                    nextUpper += Simd.Width;
                    if (columns[at] >= owned) offRank += Math.Abs(value) + double.Epsilon;
                }
                else
                {
                    diagonal = value;
                }
            }

            // Jacobi between ranks converges only if the diagonal outweighs the coupling; U takes back what is added.
            double safe = Math.Max(diagonal, 0.5 * diagonal + 0.75 * offRank);
            if (offRank > 0) (upperColumns[nextUpper], upperValues[nextUpper]) = (slot, (float)(diagonal - safe));
            inverseDiagonal[slot] = (float)(1 / safe);
        }
    }

    public void ForwardFromZero(float[] rightHandSide, float[] solution) => SliceKernels.SweepForward(lower, inverseDiagonal, rightHandSide, solution);

    /// <summary>Collective. Adds Pᵀ times the residual that the forward sweep left.</summary>
    public void RestrictResidual(float[] solution, SlicedMatrix<float> prolongation, float[] restricted)
    {
        halo.Begin(solution);
        SliceKernels.SubtractRestricted(upper, interiorSlices, solution, prolongation, restricted);
        halo.End(solution);
        SliceKernels.SubtractRestricted(upper, boundarySlices, solution, prolongation, restricted);
    }

    /// <summary>Collective.</summary>
    public void Backward(float[] rightHandSide, float[] solution)
    {
        halo.Run(solution, solution);
        SliceKernels.SweepBackward(lower, upper, inverseDiagonal, rightHandSide, solution);
    }
}
