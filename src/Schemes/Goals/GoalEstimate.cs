using SplitLsq.Parallel;
using SplitLsq.Schemes.Measuring;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stepping;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Goals;

/// <summary>A goal that has no adjoint: its value as the run has it, and an interval from the run's own estimate.</summary>
internal static class GoalEstimate
{
    public static double ValueOf(Goal goal, StepRecord record) => goal.Kind switch
    {
        GoalKind.Outflow => record.Outflow[goal.Index],
        GoalKind.RegionMean => record.Regions[goal.Index].Mean,
        GoalKind.BoundaryMean => record.Boundaries[goal.Index].Mean,
        _ => record.Probes[goal.Index].U,
    };

    /// <summary>Collective. The u side must hold the newest flux.</summary>
    public static GoalBound Find(Sides sides, Moment now, StepRecord record, Progress progress, string why)
    {
        var goal = sides.Problem.Goal!;
        double[] squares = sides.U is null ? [] : new ErrorEstimate(sides, now).ByCell();
        double[] sums = [squares.Sum(), sides.Flux?.Outflow([]).Gross ?? 0];
        sides.World.AllReduce(sums.AsSpan(), Reduction.Sum);
        double value = ValueOf(goal, record), scale = goal.Kind == GoalKind.Outflow ? sums[1] : progress.Span;
        double half = Norms.Measure(sides, now, progress).EstimateShare * scale;
        double[] shares = Array.ConvertAll(squares, square => sums[0] > 0 ? square / sums[0] : 0);
        return new GoalBound(value, value - half, value + half, why, scale, sides.U?.Domain.Part.CellIds ?? [], shares);
    }
}
