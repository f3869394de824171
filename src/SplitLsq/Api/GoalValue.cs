using SplitLsq.Runs;

namespace SplitLsq;

/// <summary>The answer to a case's goal: its interval on the last mesh, and how far to trust that.</summary>
public sealed class GoalValue : GoalInterval
{
    internal GoalValue(GoalResult result)
        : base(result.Last)
    {
        Reason = result.WhyAnEstimate;
        Met = result.IsMet;
        Rounds = [.. result.Rounds.Select(round => new GoalInterval(round))];
    }

    /// <summary>Whether the interval certainly holds the true value. If not, it is an estimate.</summary>
    public bool Guaranteed => Reason is null;

    /// <summary>Why the interval is only an estimate; null if it is guaranteed.</summary>
    public string? Reason { get; }

    /// <summary>False if <c>goal.tolerance</c> was not reached. A warning then says why.</summary>
    public bool Met { get; }

    /// <summary>The interval on each mesh, from the first to the last.</summary>
    public IReadOnlyList<GoalInterval> Rounds { get; }
}
