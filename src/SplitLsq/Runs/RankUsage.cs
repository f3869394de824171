using SplitLsq.Parallel;

namespace SplitLsq.Runs;

/// <summary>
/// Where a rank's seconds went during the time steps, and what it sent. <paramref name="U"/>, <paramref name="Flux"/> and
/// <paramref name="Output"/> include the communication inside them; the four kinds of communication never overlap.
/// </summary>
/// <param name="Total">The whole time loop.</param>
internal readonly record struct RankUsage(
    double Total, double U, double Flux, double Output, double Halo, double Reduction, double Transfer, double Idle, double Reductions, double Messages, double Bytes)
{
    public double Compute => Math.Max(0, Total - Halo - Reduction - Transfer - Idle);

    /// <summary>What the timeline has counted so far.</summary>
    public static RankUsage Of(Timeline clock) => new(
        clock.Now,
        clock.Seconds(Activity.SolveU),
        clock.Seconds(Activity.SolveFlux),
        clock.Seconds(Activity.Output),
        clock.Seconds(Activity.Halo),
        clock.Seconds(Activity.Reduction),
        clock.Seconds(Activity.Transfer),
        clock.Seconds(Activity.Idle),
        clock.Count(Activity.Reduction),
        clock.MessagesSent,
        clock.BytesSent);

    public static RankUsage Mean(RankUsage[] ranks, int first, int count) => Build(part =>
    {
        double sum = 0;
        for (int rank = first; rank < first + count; rank++) sum += part(ranks[rank]);
        return sum / count;
    });

    public RankUsage Since(RankUsage start)
    {
        var end = this;
        return Build(part => part(end) - part(start));
    }

    private static RankUsage Build(Func<Func<RankUsage, double>, double> combine) => new(
        combine(usage => usage.Total),
        combine(usage => usage.U),
        combine(usage => usage.Flux),
        combine(usage => usage.Output),
        combine(usage => usage.Halo),
        combine(usage => usage.Reduction),
        combine(usage => usage.Transfer),
        combine(usage => usage.Idle),
        combine(usage => usage.Reductions),
        combine(usage => usage.Messages),
        combine(usage => usage.Bytes));
}
