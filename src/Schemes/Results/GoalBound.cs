namespace SplitLsq.Schemes.Results;

/// <summary>The goal on one mesh, and an interval about it. But for the arrays, all ranks hold the same.</summary>
/// <param name="WhyAnEstimate">Completes "an estimate, because …"; null if the interval certainly holds the truth.</param>
/// <param name="Scale">A natural size of the goal, by which to judge one that is zero.</param>
/// <param name="CellIds">This rank's share of the cells. Each cell is on one rank of the world.</param>
/// <param name="Indicators">For each of them, its share of what makes the interval wide.</param>
internal sealed record GoalBound(
    double Value, double Lower, double Upper, string? WhyAnEstimate, double Scale, long[] CellIds, double[] Indicators)
{
    public bool IsGuaranteed => WhyAnEstimate is null;

    /// <summary>If not, the interval is rough, and only the change from one mesh to the next tells how good the value is.</summary>
    public bool IsFromAdjoint { get; init; }
}
