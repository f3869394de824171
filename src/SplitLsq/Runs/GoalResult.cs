using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Runs;

/// <summary>What was known of the goal once one mesh had been solved.</summary>
/// <param name="Seconds">For making the mesh, solving on it and finding the interval.</param>
internal sealed record GoalRound(long Cells, double Value, double Lower, double Upper, double Seconds)
{
    public double HalfWidth => (Upper - Lower) / 2;
}

/// <summary>A run's answer to its goal, which is that of the last round.</summary>
/// <param name="WhyAnEstimate">See <see cref="GoalBound.WhyAnEstimate"/>.</param>
/// <param name="IsMet">False if a tolerance was asked for and not reached.</param>
internal sealed record GoalResult(Goal Goal, IReadOnlyList<GoalRound> Rounds, string? WhyAnEstimate, bool IsMet)
{
    public GoalRound Last => Rounds[^1];

    public bool IsGuaranteed => WhyAnEstimate is null;

    /// <summary>For a run that keeps its mesh.</summary>
    public static GoalResult OfOneMesh(RunPlan plan, GoalBound bound, double seconds) => new(
        plan.Problem.Goal!, [new(plan.Mesh.Summary.Cells, bound.Value, bound.Lower, bound.Upper, seconds)], bound.WhyAnEstimate, true);
}
