using SplitLsq.Meshes;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Schemes.Goals;

/// <summary>The problem whose solution says how much each part of the residual matters to the goal.</summary>
internal static class Adjoint
{
    private const double RoundOff = 1e-11;

    /// <summary>Completes "an estimate, because …"; null if the goal may have an adjoint.</summary>
    public static string? WhyNone(Sides sides, MeshSummary mesh)
    {
        (var problem, var goal) = (sides.Problem, sides.Problem.Goal!);
        if (!problem.Time.IsSteady) return "the problem changes in time";
        if (sides.Traits.HasVelocity) return "the problem has convection";
        if (sides.Scheme is not SteadySplit) return "the problem is nonlinear, or depends on u by more than a constant sink";
        if (problem.Points.Count > 0) return "u is infinite at a point source";
        if (goal.Kind == GoalKind.Probe) return "a probe is a value at one point";
        if (goal.Kind == GoalKind.RegionMean) return null;
        if (mesh.Boundaries.Groups[goal.Index].InnerCount > 0) return "its faces lie inside the body";
        bool[] isIn = LabelsOf(mesh.Boundaries, goal.Index);
        bool IsSplit(int[] side) => side.Any(label => isIn[label]) && (goal.Kind == GoalKind.BoundaryMean || side.Any(label => !isIn[label]));
        return problem.Joints.Periods.Any(period => IsSplit(period.Sides.Labels) || IsSplit(period.Sides.OtherLabels))
            ? "its faces are periodic"
            : null;
    }

    /// <param name="floats">Nothing fixes the level of u, so it has the mean 0.</param>
    public static PlainData DataOf(Problem problem, MeshSummary mesh, StepRecord record, bool floats, double volume)
    {
        var goal = problem.Goal!;
        double overall = floats && goal.Kind != GoalKind.Outflow ? 1 / volume : 0;
        if (goal.Kind == GoalKind.RegionMean)
        {
            bool[] isInRegion = LabelsOf(mesh.Regions, goal.Index);
            double density = 1 / record.Regions[goal.Index].Measure;
            if (Math.Abs(density - overall) < RoundOff * density) density = overall;
            return PlainData.OfSource(problem, (part, cell) => (isInRegion[part.CellLabels[cell]] ? density : 0) - overall);
        }

        double[] ones = Array.ConvertAll(LabelsOf(mesh.Boundaries, goal.Index), isIn => isIn ? 1.0 : 0);
        var none = PlainData.OfSource(problem, (_, _) => -overall);
        if (goal.Kind == GoalKind.BoundaryMean)
            return none with { Inflows = Array.ConvertAll(ones, one => one / record.Boundaries[goal.Index].Measure) };
        double OnSide(int[] labels) => labels.Max(label => ones[label]);
        return none with
        {
            Levels = ones,
            Jumps = [.. problem.Joints.Periods.Select(period => OnSide(period.Sides.Labels) - OnSide(period.Sides.OtherLabels))],
        };
    }

    // An index past the groups is the whole body.
    private static bool[] LabelsOf(GroupTable table, int group) =>
        [.. table.Labels.Select(groups => group >= table.Groups.Count || groups.Contains(group))];
}
