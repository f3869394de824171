using SplitLsq.Runs;

namespace SplitLsq;

/// <summary>The goal on one mesh, and an interval about it.</summary>
public class GoalInterval
{
    internal GoalInterval(GoalRound round) => (Cells, Value, Lower, Upper, _) = round;

    /// <summary>How many cells the mesh has.</summary>
    public long Cells { get; }

    /// <summary>The best value.</summary>
    public double Value { get; }

    /// <summary>The lower end of the interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the interval.</summary>
    public double Upper { get; }
}
