using SplitLsq.Memory;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// A matrix without its small entries, which are often half of them. They are added to the diagonal, so each row keeps its sum.
/// A level is coarsened and smoothed by its skeleton. The next level's matrix comes from the whole one, as a weak link may
/// be all that holds a region.
/// </summary>
internal static class Skeleton
{
    // Of the smaller of the two diagonal entries that an entry couples.
    private const double Small = 0.0123;

    /// <summary>Collective.</summary>
    public static DistributedMatrix Of(DistributedMatrix matrix)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        int owned = matrix.Owned, filled = 0;
        double[] cuts = Pages.Allocate<double>(matrix.Map.Local);
        for (int row = 0; row < owned; row++) cuts[row] = Small * values[matrix.Rows.Find(row, row)];
        matrix.Map.Spread(cuts);

        var kept = new SparseRows(new int[owned + 1], Pages.Allocate<int>(starts[owned] + 1, clear: false), Pages.Allocate<double>(starts[owned] + 1, clear: false));
        (int[] keptStarts, int[] keptColumns, double[] keptValues) = kept;
        for (int row = 0; row < owned; row++)
        {
            double dropped = 0, cut = cuts[row];
            for (int at = starts[row], end = starts[row + 1]; at < end; at++)
            {
                // Whether an entry stays cannot be predicted, so the loop counts it instead of branching on it.
                (int column, double value) = (keptColumns[filled], keptValues[filled]) = (columns[at], values[at]);
                int stays = Math.Abs(value) >= double.MinNative(cut, cuts[column]) ? 1 : 0;
                filled += stays;
                dropped += (1 - stays) * value;
            }

            keptStarts[row + 1] = filled;
            Lump(kept, row, dropped);
        }

        Pages.Release(cuts);
        return matrix.WithOwnedRows(kept);
    }

    /// <summary>Takes new values from the whole matrix, and drops the same entries as before.</summary>
    public static void Refresh(SparseRows skeleton, SparseRows whole)
    {
        (int[] starts, int[] columns, double[] values) = whole;
        for (int row = 0; row < skeleton.Count; row++)
        {
            double dropped = 0;
            for (int at = starts[row], next = skeleton.Starts[row], end = skeleton.Starts[row + 1]; at < starts[row + 1]; at++)
            {
                if (next < end && skeleton.Columns[next] == columns[at]) skeleton.Values[next++] = values[at];
                else dropped += values[at];
            }

            Lump(skeleton, row, dropped);
        }
    }

    // A row of nothing but small entries must not lose its diagonal too.
    private static void Lump(SparseRows rows, int row, double dropped)
    {
        ref double diagonal = ref rows.Values[rows.Find(row, row)];
        diagonal += double.MaxNative(dropped, -0.5 * diagonal);
    }
}
