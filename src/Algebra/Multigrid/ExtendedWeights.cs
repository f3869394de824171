namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// One row of "extended+i" interpolation (De Sterck, Falgout, Nolting and Yang): a fine row takes from its strong coarse
/// neighbours, and from those of its strong fine neighbours.
/// </summary>
/// <param name="ghostRows">The matrix's rows for its ghosts.</param>
/// <param name="coarseIndex">For all columns of both sets of rows: negative where the row is fine.</param>
internal sealed class ExtendedWeights(DistributedMatrix matrix, double[] cuts, SparseRows ghostRows, long[] coarseIndex)
{
    public const int MostPerRow = 4;

    private const double SmallestShare = 0.15;

    private readonly SparseRows rows = matrix.Rows;
    private readonly int owned = matrix.Owned;
    private readonly double[] ghostCuts = Coarsening.StrengthCuts(ghostRows, ghostRows.Count);

    // For a column: 0 if fine, -1 if coarse and not in use, else 1 + its place in Sources.
    private readonly int[] places = Array.ConvertAll(coarseIndex, index => index < 0 ? 0 : -1);
    private int[] sources = new int[64];
    private double[] weights = new double[64];
    private int count;

    public int[] Sources => sources;

    public double[] Weights => weights;

    /// <summary>Fills <see cref="Sources"/> with fine-level columns, and returns their number.</summary>
    public int Compute(int row)
    {
        if (places[row] != 0)
        {
            (sources[0], weights[0]) = (row, 1);
            return 1;
        }

        var columns = rows.ColumnsOf(row);
        var values = rows.ValuesOf(row);
        double cut = cuts[row];
        count = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            if (values[i] >= cut) continue;
            if (places[columns[i]] < 0) Admit(columns[i]);
            else if (places[columns[i]] == 0) AdmitCoarseNeighbours(columns[i]);
        }

        double diagonal = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            int place = places[columns[i]];
            if (place > 0) weights[place - 1] += values[i];
            else diagonal += values[i] < cut ? Distribute(columns[i], values[i], row) : values[i];
        }

        for (int i = 0; i < count; i++) places[sources[i]] = -1;
        return count > 0 && diagonal > 0 ? Truncate(diagonal) : 0;
    }

    private void Admit(int column)
    {
        if (count == sources.Length)
        {
            Array.Resize(ref sources, 2 * count);
            Array.Resize(ref weights, 2 * count);
        }

        (sources[count], weights[count]) = (column, 0);
        places[column] = ++count;
    }

    private void AdmitCoarseNeighbours(int neighbour)
    {
        (var source, int row, double cut) = neighbour < owned ? (rows, neighbour, cuts[neighbour]) : (ghostRows, neighbour - owned, ghostCuts[neighbour - owned]);
        var columns = source.ColumnsOf(row);
        var values = source.ValuesOf(row);
        for (int i = 0; i < columns.Length; i++)
            if (values[i] < cut & places[columns[i]] < 0) Admit(columns[i]);
    }

    // Shares the coupling to a fine neighbour among the sources and the row itself; returns the row's own share.
    private double Distribute(int neighbour, double coupling, int row)
    {
        (var source, int other) = neighbour < owned ? (rows, neighbour) : (ghostRows, neighbour - owned);
        var columns = source.ColumnsOf(other);
        var values = source.ValuesOf(other);
        Span<int> hits = stackalloc int[columns.Length];
        int found = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            hits[found] = i;
            found += values[i] < 0 & (places[columns[i]] > 0 | columns[i] == row) ? 1 : 0;
        }

        double total = 0, own = 0;
        foreach (int i in hits[..found]) total += values[i];
        if (total == 0) return coupling;
        double share = coupling / total;
        foreach (int i in hits[..found])
        {
            if (columns[i] == row) own = share * values[i];
            else weights[places[columns[i]] - 1] += share * values[i];
        }

        return own;
    }

    // Keeps the largest weights, scaled to the sum of all so that constants are still interpolated.
    private int Truncate(double diagonal)
    {
        double all = 0, kept = 0;
        for (int i = 0; i < count; i++) all += weights[i];
        int taken = 0;
        for (; taken < Math.Min(count, MostPerRow); taken++)
        {
            int best = taken;
            for (int i = taken + 1; i < count; i++)
                if (weights[i] < weights[best]) best = i;
            if (weights[best] >= (taken == 0 ? 0 : SmallestShare * weights[0])) break;
            (weights[taken], weights[best]) = (weights[best], weights[taken]);
            (sources[taken], sources[best]) = (sources[best], sources[taken]);
            kept += weights[taken];
        }

        for (int i = 0; i < taken; i++) weights[i] *= -all / (kept * diagonal);
        return taken;
    }
}
