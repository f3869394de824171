namespace SplitLsq.Schemes.Problems;

/// <summary>The times that a run must report, and how freely it may step between them.</summary>
/// <param name="Steps">The number of even steps that are reported; null if the run chooses its own.</param>
internal sealed record Timing(double End, int? Steps)
{
    /// <summary>Times that differ by less than this share of a step are the same.</summary>
    public const double Slack = 1e-9;

    private const double ChosenTolerance = 1e-3;

    // Who gives steps expects them to be kept, unless they are plainly too long.
    private const double GivenTolerance = 4e-3;

    /// <summary>One reported step, whose length means nothing.</summary>
    public static Timing Steady => new(1, 1) { IsSteady = true };

    public bool IsSteady { get; private init; }

    /// <summary>The given step, or 0.</summary>
    public double Step => End / Steps ?? 0;

    /// <summary>Whether the run takes steps of its own choice, between the given ones if there are any.</summary>
    public bool IsAdaptive { get; init; }

    /// <summary>As the case gives it.</summary>
    public double? AskedTolerance { get; init; }

    /// <summary>What refining to a goal has found to be needed.</summary>
    public double? GoalTolerance { get; init; }

    /// <summary>The error from time stepping to aim for, as a share of the range of u.</summary>
    public double Tolerance => AskedTolerance ?? GoalTolerance ?? (Steps is null ? ChosenTolerance : GivenTolerance);

    public double? MaxStep { get; init; }

    /// <summary>Whether u is kept within the bounds that its data allow.</summary>
    public bool IsBounded { get; init; }

    /// <summary>Rising, from 0 to <see cref="End"/>.</summary>
    public double[] OutputTimes { get; init; } = [];

    /// <summary>How many steps are reported, if that is known: the given ones, and one more for each output time between them.</summary>
    public int? Count => Steps + OutputTimes.Count(time => !IsOnGrid(time));

    public bool HasEvenSteps => !IsAdaptive && Count == Steps;

    // Round-off in a time grows with the time, however short the step is.
    private double Near => Math.Max(Slack * Step, 1e-14 * End);

    /// <summary>A time as users see it: a steady state is that of t = 0.</summary>
    public double Shown(double time) => IsSteady ? 0 : time;

    public bool IsOver(double time) => time >= End - Near;

    public bool IsOnGrid(double time) => Steps is not null && Math.Abs(time - Math.Round(time / Step) * Step) <= Near;

    /// <summary>The output time that a step has reached, if it is one.</summary>
    public double? OutputAt(double time) =>
        FirstOutputFrom(time - Near) is var output && output <= time + Near ? output : null;

    /// <summary>The first time after this one that a step must end on.</summary>
    public double NextStop(double time)
    {
        double stop = Steps is null ? End : (Math.Floor((time + Near) / Step) + 1) * Step, output = FirstOutputFrom(time + Near);
        return output < stop - Near ? output : stop;
    }

    private double FirstOutputFrom(double time)
    {
        int found = Array.BinarySearch(OutputTimes, time);
        found = found < 0 ? ~found : found;
        return found < OutputTimes.Length ? OutputTimes[found] : double.PositiveInfinity;
    }
}
