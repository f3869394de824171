namespace SplitLsq.Runs;

/// <summary>
/// Predicts from a run's own timings whether other groups would have been faster. A solve's arithmetic is taken to
/// divide among its ranks, and its communication to stay as it was.
/// </summary>
internal static class LayoutAdvice
{
    // Smaller gains, and shorter runs, are within the noise.
    private const double WorthwhileGain = 1.15;
    private const double ShortestSeconds = 1;

    /// <param name="uRanks">As many as <paramref name="ranks"/> in the shared layout.</param>
    /// <param name="uGroup">The mean over the ranks that solved u.</param>
    /// <returns>A sentence, or null when the groups were well chosen.</returns>
    public static string? For(int ranks, int uRanks, RankUsage uGroup, RankUsage fluxGroup)
    {
        var u = Solve.Of(uGroup.U, uGroup, uRanks);
        var flux = Solve.Of(fluxGroup.Flux, fluxGroup, uRanks == ranks ? ranks : ranks - uRanks);
        double Seconds(int k) => k == ranks ? u.On(ranks) + flux.On(ranks) : Math.Max(u.On(k), flux.On(ranks - k));

        int best = Enumerable.Range(1, ranks).MinBy(Seconds);
        double now = Math.Max(uGroup.Total, fluxGroup.Total), saved = Seconds(uRanks) - Seconds(best);
        if (now < ShortestSeconds || now < WorthwhileGain * (now - saved)) return null;
        string options = best == ranks ? "--layout shared" : uRanks == ranks ? $"--layout split --u-ranks {best}" : $"--u-ranks {best}";
        return $"With {options} the steps would take about {Figures.Percent(saved / now)} less time.";
    }

    private readonly record struct Solve(double CoreSeconds, double Communication)
    {
        public static Solve Of(double seconds, RankUsage group, int ranks)
        {
            double talking = ranks == 1 || seconds == 0 ? 0 : Math.Min(1, (group.Halo + group.Reduction) / (group.U + group.Flux));
            return new Solve(seconds * (1 - talking) * ranks, seconds * talking);
        }

        public double On(int ranks) => CoreSeconds / ranks + Communication;
    }
}
