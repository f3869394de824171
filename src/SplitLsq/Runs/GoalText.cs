using System.Globalization;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Runs;

/// <summary>A goal and its interval as people read them. The ends are rounded outwards, so what is printed holds what was found.</summary>
internal sealed class GoalText
{
    private const int MostDigits = 13;

    public GoalText(GoalRound round)
    {
        double size = Math.Max(Math.Abs(round.Lower), Math.Abs(round.Upper));
        if (size == 0 || !double.IsFinite(size))
        {
            (Value, Lower, Upper) = (Figures.Real(round.Value), Figures.Real(round.Lower), Figures.Real(round.Upper));
            return;
        }

        // The width is shown to two digits.
        int first = (int)Math.Floor(Math.Log10(size));
        int last = (int)Math.Clamp(Math.Floor(Math.Log10(round.Upper - round.Lower)) - 1, first + 1 - MostDigits, first - 2);
        double Scaled(long digits) => double.Parse(FormattableString.Invariant($"{digits}e{last}"), CultureInfo.InvariantCulture);
        string Show(long digits) => Scaled(digits).ToString(first is < -4 or > 8 ? "g15" : $"F{Math.Max(0, -last)}", CultureInfo.InvariantCulture);
        long Nearest(double value) => (long)Math.Round(value / Scaled(1));
        long low = Nearest(round.Lower), high = Nearest(round.Upper);
        Value = Show(Nearest(round.Value));
        Lower = Show(Scaled(low) > round.Lower ? low - 1 : low);
        Upper = Show(Scaled(high) < round.Upper ? high + 1 : high);
    }

    public string Value { get; }

    public string Lower { get; }

    public string Upper { get; }

    public static string UnitOf(RunPlan plan) =>
        plan.Problem.Goal!.Kind == GoalKind.Outflow ? UnitLabels.Of(plan).Outflow : UnitLabels.Of(plan).U;

    /// <summary>Such as "certainly between 9.4908 and 9.4922".</summary>
    public string Interval(string? whyAnEstimate) => whyAnEstimate is null
        ? $"certainly between {Lower} and {Upper}"
        : $"probably between {Lower} and {Upper}: an estimate, because {whyAnEstimate}";
}
