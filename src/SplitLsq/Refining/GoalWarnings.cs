using SplitLsq.Input;
using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Refining;

/// <summary>Why refinement ended short of the tolerance or may mislead, and what to do about it.</summary>
internal static class GoalWarnings
{
    public const string Stopped = "the run was stopped, or ran out of time.";
    public const string Memory = "the memory allows no finer mesh. Use more nodes, or a higher elements.u and elements.flux.";

    public const string Stalled = "more cells no longer narrow the interval. Round-off or solver.tolerance may be the limit, "
        + "or the goal has no finite value, as at a point source or where two fixed values meet.";

    public const string SmallestCells = "the cells at a singular point are as small as their coordinates allow. "
        + "The goal may have no finite value, as at a point source or where two fixed values meet.";

    public static string MaxCells(long cells) =>
        $"goal.max_cells = {Figures.Count(cells)} allows no finer mesh. Raise it, or elements.u and elements.flux.";

    public static string LongSteps(Timing timing) => "the time steps make most of the error. "
        + (timing.IsAdaptive ? "Set a smaller time.tolerance." : "Give more steps, or set time.scheme = \"auto\".");

    public static string Unmet(GoalResult result, string obstacle)
    {
        var last = result.Last;
        string reached = last.HalfWidth < Math.Abs(last.Value) ? $" Its interval is ± {Figures.Share(last.HalfWidth / Math.Abs(last.Value))}." : "";
        return $"The goal has not met its tolerance on {Figures.Count(last.Cells, "cell")}: {obstacle}{reached}";
    }

    public static string Zero(GoalRound last) =>
        $"The goal is zero to within ± {Figures.Real(Math.Max(-last.Lower, last.Upper))}, so no relative tolerance can be met. "
        + "If it is small but not zero, set a smaller goal.tolerance.";

    public static string Straddled(string name) =>
        $"The where of {Names.Quote(name)} cuts through cells of the first mesh. Their pieces keep the group that their centres gave them, "
        + "so the goal is for that shape, not the formula's. Start from a mesh that follows its border.";
}
