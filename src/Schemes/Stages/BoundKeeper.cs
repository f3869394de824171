using SplitLsq.Formulas.Enclosures;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// Clips u of degree 1 to its bounds, and gives the energy that this takes or adds to the nodes that have room for it
/// (Bradley and others, 2019). Those that moved in the step get it first, which keeps it at the fronts.
/// </summary>
internal sealed class BoundKeeper(Side side, BalanceTerms terms, bool[] isFixed)
{
    // A capacity that depends on u changes with each correction.
    private const int MostRounds = 8;
    private const double RoundOff = 1e-13;

    /// <summary>Collective.</summary>
    public void Apply(Moment now, Bounds allowed)
    {
        double[] u = side.Past.U[0].Numbers, before = side.Past.U[1].Numbers;
        terms.Weigh(now);
        var wanted = terms.Measure(0);
        for (int node = 0; node < u.Length; node++) u[node] = Math.Clamp(u[node], allowed.Low, allowed.High);
        for (int round = 0; round < MostRounds; round++)
        {
            terms.Weigh(now);
            Span<double> sums = [wanted.Stored - terms.Measure(0).Stored, wanted.Turnover];
            side.Domain.Ranks.AllReduce(sums, Reduction.Sum);
            if (Math.Abs(sums[0]) <= RoundOff * sums[1]) return;

            double missing = sums[0], most = side.Domain.Ranks.Max(Enumerable.Range(0, u.Length).Select(Moved).DefaultIfEmpty().Max());
            double Moved(int node) => Math.Abs(u[node] - before[node]);
            double Room(int node) => isFixed[node] ? 0
                : Math.Min(missing > 0 ? allowed.High - u[node] : u[node] - allowed.Low, round == 0 ? Moved(node) : most);
            double total = side.Domain.Ranks.Sum(Enumerable.Range(0, u.Length).Sum(node => terms.Capacities[node] * Room(node)));
            if (total == 0 && round > 0) return;
            double share = total == 0 ? 0 : Math.Clamp(missing / total, -1, 1);
            for (int node = 0; node < u.Length; node++) u[node] += share * Room(node);
        }
    }
}
