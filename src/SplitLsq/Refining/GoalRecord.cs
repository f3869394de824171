using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Refining;

/// <summary>The rounds so far, and what they say together of the goal. All ranks hold the same.</summary>
internal sealed class GoalRecord(Goal goal)
{
    // A goal below this share of its natural size is round-off.
    private const double RoundOff = 1e-12;

    // A goal that may be zero is looked at so much more closely, for as long as the mesh is cheap.
    private const double CloserLook = 1e-3, CheapCells = 5000;

    // The true error in time is at most so many times its estimate.
    private const double TimeMargin = 3;

    // Refinement has stalled once so many rounds, and so many times the cells, have not halved the interval.
    private const int StalledRounds = 8, StalledGrowth = 32;

    private readonly List<GoalRound> rounds = [];
    private readonly List<double> estimates = [];
    private string? whyAnEstimate;
    private double scale;
    private bool isTrusted;

    public IReadOnlyList<GoalRound> Rounds => rounds;

    /// <summary>Whether the interval shrinks with the indicators, so that a round can aim at a width.</summary>
    public bool IsFromAdjoint { get; private set; }

    /// <summary>The part of the half-width that the time steps make.</summary>
    public double FromTime { get; private set; }

    /// <summary>The half-width at which refinement ends. For a goal that may be zero, it is a share of its natural size.</summary>
    public double Allowed => MayBeZero
        ? Math.Max(goal.Tolerance!.Value * (Last.Cells < CheapCells ? CloserLook : 1), RoundOff) * scale
        : goal.Tolerance!.Value * Math.Min(Math.Abs(Last.Lower), Math.Abs(Last.Upper));

    public bool IsNarrow => isTrusted && Last.HalfWidth <= Allowed;

    public bool IsMet => IsNarrow && (!MayBeZero || Last.HalfWidth <= RoundOff * scale);

    /// <summary>Whether the time steps alone miss the tolerance, and a finer mesh would hardly narrow the interval.</summary>
    public bool IsHeldByTime => isTrusted && FromTime > Allowed / 2 && Last.HalfWidth - FromTime <= Math.Max(Allowed / 2, FromTime / 4);

    public bool HasStalled => rounds.SkipLast(StalledRounds)
        .LastOrDefault(round => StalledGrowth * round.Cells <= Last.Cells)?.HalfWidth < 2 * Last.HalfWidth;

    private GoalRound Last => rounds[^1];

    private bool MayBeZero => (Last.Lower <= 0 && Last.Upper >= 0) || Math.Abs(Last.Value) <= RoundOff * scale;

    /// <param name="estimate">Of the error in space, in any norm.</param>
    /// <param name="timeError">As a share of the range of u.</param>
    public void Add(long cells, GoalBound bound, double estimate, double timeError, double seconds)
    {
        var round = new GoalRound(cells, bound.Value, bound.Lower, bound.Upper, seconds);
        scale = bound.Scale;
        FromTime = TimeMargin * timeError * scale;
        isTrusted = IsFromAdjoint = bound.IsFromAdjoint || bound.IsGuaranteed;
        if (!isTrusted) round = Settle(round, estimate);
        else if (bound.IsGuaranteed && rounds.Count > 0 && whyAnEstimate is null) round = Intersect(round, Last);
        whyAnEstimate = bound.WhyAnEstimate;
        rounds.Add(round);
        estimates.Add(estimate);
    }

    public GoalResult ToResult() => new(goal, [.. rounds], whyAnEstimate, IsMet);

    // Both hold the truth. They can only miss each other by rounding.
    private static GoalRound Intersect(GoalRound round, GoalRound before)
    {
        double lower = Math.Max(round.Lower, before.Lower), upper = Math.Min(round.Upper, before.Upper);
        bool isNarrower = lower <= upper && (lower > round.Lower || upper < round.Upper);
        return isNarrower ? round with { Value = (lower + upper) / 2, Lower = lower, Upper = upper } : round;
    }

    // With no adjoint, the error is taken to be less than all that the value has moved since a mesh that was clearly worse.
    // Two rounds can agree by chance, so that mesh is at least two back. Until there is one, the rough interval stands.
    private GoalRound Settle(GoalRound round, double estimate)
    {
        bool IsWorse(int k) => rounds[k].Cells <= round.Cells / (estimates[k] >= 2 * estimate ? 2.0 : 8.0);
        int first = Enumerable.Range(0, Math.Max(rounds.Count - 1, 0)).LastOrDefault(IsWorse, -1);
        isTrusted = first >= 0;
        double moved = rounds.Skip(first).Select(earlier => Math.Abs(earlier.Value - round.Value)).DefaultIfEmpty().Max();
        double half = FromTime + (isTrusted ? moved : Math.Max(moved, round.HalfWidth));
        return round with { Lower = round.Value - half, Upper = round.Value + half };
    }
}
