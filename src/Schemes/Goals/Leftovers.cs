using SplitLsq.Parallel;

namespace SplitLsq.Schemes.Goals;

/// <summary>
/// Bounds what the cells' imbalances m can do: Σ m v̄ ≤ Σ|m| · T · ‖v‖. It puts loads w ≥ |m| / Σ|m| in the cells, and takes T
/// from the energy of a flux that drains them. Every call is collective over the ranks of the u side.
/// </summary>
internal sealed class Leftovers
{
    private readonly Communicator ranks;
    private readonly double[] loads;
    private readonly double atOutlet;

    /// <param name="outlets">By cell, its Poincaré constant; null unless the body has no way out, so that one cell must take all.</param>
    public Leftovers(Communicator ranks, Ledger ledger, long cells, Func<int, double>? outlets)
    {
        this.ranks = ranks;
        int[] own = [.. Enumerable.Range(0, ledger.Volumes.Length)];
        Totals = Array.ConvertAll(ledger.Residuals, residuals => own.Sum(residuals.MostImbalance));
        ranks.AllReduce(Totals.AsSpan(), Reduction.Sum);
        double Share(int which, int cell) => Totals[which] > 0 ? ledger.Residuals[which].MostImbalance(cell) / Totals[which] : 0;
        loads = Array.ConvertAll(own, cell => Share(0, cell) + Share(1, cell) + 1.0 / cells);
        Sources = Array.ConvertAll(own, cell => loads[cell] / ledger.Volumes[cell]);
        if (outlets is null) return;

        double[] costs = Array.ConvertAll(own, cell => outlets(cell) * ledger.Softness[cell] / Math.Sqrt(ledger.Volumes[cell]));
        double all = ranks.Sum(loads.Sum()), least = ranks.Min(costs.DefaultIfEmpty(double.PositiveInfinity).Min());
        int outlet = Array.IndexOf(costs, least);
        if (ranks.Min(outlet < 0 ? ranks.Size : ranks.Rank) == ranks.Rank) Sources[outlet] -= all / ledger.Volumes[outlet];
        atOutlet = all * least;
    }

    /// <summary>Σ|m| of each candidate.</summary>
    public double[] Totals { get; }

    /// <summary>By cell, what the draining flux must balance.</summary>
    public double[] Sources { get; }

    /// <summary>T, from the residuals of that flux. Its own imbalances are a share of w; infinite unless that is below 1.</summary>
    public double Reach(Residuals drain)
    {
        double share = ranks.Max(loads.Select((load, cell) => drain.MostImbalance(cell) / load).DefaultIfEmpty().Max());
        double energy = Math.Sqrt(ranks.Sum(drain.Squares.Sum())) + Math.Sqrt(ranks.Sum(drain.Oscillations.Sum(each => each * each)));
        return share < 1 ? (energy + atOutlet) / (1 - share) : double.PositiveInfinity;
    }
}
