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

    /// <summary>Collective. See <see cref="GoalBound.Scale"/>.</summary>
    public static double ScaleOf(Sides sides, Progress progress) =>
        sides.Problem.Goal!.Kind == GoalKind.Outflow ? sides.World.Sum(sides.Flux?.Outflow([]).Gross ?? 0) : progress.Span;

    /// <summary>Collective. The u side must hold the newest flux.</summary>
    public static GoalBound Find(Sides sides, Moment now, StepRecord record, Progress progress, string why, double scale)
    {
        double[] squares = sides.U is null ? [] : new ErrorEstimate(sides, now).ByCell();
        double sum = sides.World.Sum(squares.Sum()), value = ValueOf(sides.Problem.Goal!, record);
        double half = Norms.Measure(sides, now, progress).EstimateShare * scale;
        double[] shares = Array.ConvertAll(squares, square => sum > 0 ? square / sum : 0);
        return new GoalBound(value, value - half, value + half, why, scale, sides.U?.Domain.Part.CellIds ?? [], shares);
    }
}
