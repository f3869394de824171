using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// The connected sets of unknowns in which none is fixed. At a long step, what holds the level of such a body is lost in
/// the round-off of its matrix, so the level is found apart, from the exact sums of the rows.
/// </summary>
internal sealed class FloatingBodies
{
    // A body whose rows add up to less than this share of their diagonal is tied down at one unknown for the solver.
    private const double Weightless = 1e-10;

    private readonly Communicator ranks;
    private readonly int[] bodyOf;
    private readonly double[] sums;
    private bool[] isWeightless = [];

    private FloatingBodies(Communicator ranks, int[] bodyOf, int count)
    {
        this.ranks = ranks;
        this.bodyOf = bodyOf;
        sums = new double[3 * count];
    }

    /// <summary>Whether the matrix that the solver has differs from the true one by such ties.</summary>
    public bool AreTied { get; private set; }

    /// <summary>See <see cref="LinearSystem.Surplus"/>.</summary>
    public double? Surplus { get; private set; }

    /// <summary>Collective. Null if there are none.</summary>
    public static FloatingBodies? Find(CellUnknowns unknowns, bool[] isFixed)
    {
        long[] labels = Components.Label(unknowns, isFixed);
        var map = unknowns.Map;
        var own = new List<long>();
        for (int row = 0; row < map.Owned; row++)
            if (labels[row] == map.First + row) own.Add(labels[row]);
        long[] all = map.Ranks.AllGather(own.ToArray());
        if (all.Length == 0) return null;
        return new FloatingBodies(map.Ranks, Array.ConvertAll(labels[..map.Owned], label => Array.BinarySearch(all, label)), all.Length);
    }

    /// <summary>Collective. Doubles the largest diagonal entry of each body that is all but weightless.</summary>
    public void Tie(SparseRows matrix, double[] rowSums)
    {
        int count = sums.Length / 3;
        var largest = new double[count];
        Array.Clear(sums);
        for (int row = 0; row < bodyOf.Length; row++)
        {
            if (bodyOf[row] is not (>= 0 and var body)) continue;
            double diagonal = matrix.Values[matrix.Starts[row]];
            sums[body] += rowSums[row] - Weightless * diagonal;
            largest[body] = Math.Max(largest[body], diagonal);
        }

        ranks.AllReduce(sums.AsSpan(0, count), Reduction.Sum);
        AreTied = sums.Take(count).Any(weight => weight < 0);
        if (!AreTied) return;
        ranks.AllReduce(largest.AsSpan(), Reduction.Max);
        var chosen = new long[count];
        Array.Fill(chosen, long.MaxValue);
        for (int row = bodyOf.Length - 1; row >= 0; row--)
            if (bodyOf[row] is >= 0 and var body && matrix.Values[matrix.Starts[row]] == largest[body]) chosen[body] = (long)ranks.Rank << 32 | (uint)row;
        ranks.AllReduce(chosen.AsSpan(), Reduction.Min);
        for (int body = 0; body < count; body++)
            if (sums[body] < 0 && chosen[body] >> 32 == ranks.Rank) matrix.Values[matrix.Starts[(int)chosen[body]]] *= 2;
    }

    /// <summary>Collective. Finds which have no weight at all, and their <see cref="Surplus"/>.</summary>
    public void Weigh(double[] load, double[] rowSums)
    {
        Surplus = null;
        if (!AreTied) return;
        Sum(row => (load[row], rowSums[row], Math.Abs(load[row])));
        isWeightless = [.. Enumerable.Range(0, sums.Length / 3).Select(body => sums[3 * body + 1] <= 0)];
        foreach (int body in Enumerable.Range(0, isWeightless.Length).Where(body => isWeightless[body]))
            Surplus = Math.Max(Surplus ?? 0, sums[3 * body] == 0 ? 0 : Math.Abs(sums[3 * body]) / sums[3 * body + 2]);
    }

    /// <summary>Collective. Gives those the mean 0.</summary>
    public void Centre(double[] weights, double[] x)
    {
        Sum(row => (weights[row] * x[row], weights[row], 0));
        for (int row = 0; row < bodyOf.Length; row++)
            if (bodyOf[row] is >= 0 and var body && isWeightless[body]) x[row] -= sums[3 * body] / sums[3 * body + 1];
    }

    /// <summary>
    /// Collective. Shifts each body so that the sum of its equations holds. One with no weight at all has no level, and
    /// what its loads do not add up to is taken evenly from them.
    /// </summary>
    public void Level(double[] load, double[] rowSums, double[] x)
    {
        Sum(row => (load[row] - rowSums[row] * x[row], rowSums[row], 1));
        for (int row = 0; row < bodyOf.Length; row++)
        {
            if (bodyOf[row] is not (>= 0 and var body)) continue;
            if (sums[3 * body + 1] > 0) x[row] += sums[3 * body] / sums[3 * body + 1];
            else load[row] -= sums[3 * body] / sums[3 * body + 2];
        }
    }

    private void Sum(Func<int, (double, double, double)> ofRow)
    {
        Array.Clear(sums);
        for (int row = 0; row < bodyOf.Length; row++)
        {
            if (bodyOf[row] is not (>= 0 and var body)) continue;
            (double first, double second, double third) = ofRow(row);
            sums[3 * body] += first;
            sums[3 * body + 1] += second;
            sums[3 * body + 2] += third;
        }

        ranks.AllReduce(sums.AsSpan(), Reduction.Sum);
    }
}
