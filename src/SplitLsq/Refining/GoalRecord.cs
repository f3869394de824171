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
    private readonly Settling settling = new();
    private string? whyAnEstimate;
    private double scale;
    private bool isTrusted;

    public IReadOnlyList<GoalRound> Rounds => rounds;

    /// <summary>Whether the interval shrinks with the indicators, so that a round can aim at a width.</summary>
    public bool IsFromAdjoint { get; private set; }

    public bool WantsUniform => !IsFromAdjoint && settling.WantsUniform(Allowed);

    /// <summary>What the time steps take of the tolerance. A value near zero may only be that of a coarse mesh, so it counts as larger.</summary>
    public double TimeShare => FromTime / (MayBeZero ? goal.Tolerance!.Value * Math.Max(Math.Abs(Last.Value), scale / 2) : Allowed);

    /// <summary>The half-width at which refinement ends. For a goal that may be zero, it is a share of its natural size.</summary>
    public double Allowed => MayBeZero
        ? Math.Max(goal.Tolerance!.Value * (Last.Cells < CheapCells && FromTime == 0 ? CloserLook : 1), RoundOff) * scale
        : goal.Tolerance!.Value * Math.Min(Math.Abs(Last.Lower), Math.Abs(Last.Upper));

    public bool IsNarrow => isTrusted && Last.HalfWidth <= Allowed;

    public bool IsMet => IsNarrow && (!MayBeZero || Last.HalfWidth <= RoundOff * scale);

    /// <summary>Whether the time steps alone miss the tolerance, and a finer mesh would hardly narrow the interval.</summary>
    public bool IsHeldByTime => settling.Error is not null
        && FromTime > Allowed / 2 && Last.HalfWidth - FromTime <= Math.Max(Allowed / 2, FromTime / 4);

    public bool HasStalled => rounds.SkipLast(StalledRounds)
        .LastOrDefault(round => StalledGrowth * round.Cells <= Last.Cells)?.HalfWidth < 2 * Last.HalfWidth;

    private GoalRound Last => rounds[^1];

    // The part of the half-width that the time steps make.
    private double FromTime { get; set; }

    private bool MayBeZero => (Last.Lower <= 0 && Last.Upper >= 0) || Math.Abs(Last.Value) <= RoundOff * scale;

    /// <param name="estimate">With <paramref name="isUniform"/>, see <see cref="Settling.Add"/>.</param>
    public void Add(long cells, GoalBound bound, Progress progress, double estimate, bool isUniform, double seconds)
    {
        var round = new GoalRound(cells, bound.Value, bound.Lower, bound.Upper, seconds);
        scale = bound.Scale;

        // An outflow is driven by the differences that u has at the end, which may be far below those that it began with.
        double span = Progress.SpanOf(progress.Range);
        FromTime = TimeMargin * progress.Error * (goal.Kind == GoalKind.Outflow && span > 0 ? scale / span : 1);
        isTrusted = IsFromAdjoint = bound.IsFromAdjoint || bound.IsGuaranteed;
        if (!isTrusted) round = Settle(round, estimate, isUniform);
        else if (bound.IsGuaranteed && rounds.Count > 0 && whyAnEstimate is null) round = Intersect(round, Last);
        whyAnEstimate = bound.WhyAnEstimate;
        rounds.Add(round);
    }

    public GoalResult ToResult() => new(goal, [.. rounds], whyAnEstimate, IsMet);

    // Both hold the truth. They can only miss each other by rounding.
    private static GoalRound Intersect(GoalRound round, GoalRound before)
    {
        double lower = Math.Max(round.Lower, before.Lower), upper = Math.Min(round.Upper, before.Upper);
        bool isNarrower = lower <= upper && (lower > round.Lower || upper < round.Upper);
        return isNarrower ? round with { Value = (lower + upper) / 2, Lower = lower, Upper = upper } : round;
    }

    // Until the value's movement says something, the rough interval stands.
    private GoalRound Settle(GoalRound round, double estimate, bool isUniform)
    {
        settling.Add(round, estimate, isUniform);
        isTrusted = settling.IsConfirmed;
        double half = FromTime + (settling.Error ?? Math.Max(settling.Spread, round.HalfWidth));
        return round with { Lower = round.Value - half, Upper = round.Value + half };
    }
}
