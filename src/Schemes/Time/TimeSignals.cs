using System.Runtime.InteropServices;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Time;

/// <summary>A time at which data are taken, and its weight.</summary>
internal readonly record struct TimeNode(double Time, double Weight);

/// <summary>What a problem's data do in time, found before the run, so that no pulse can fall between two steps.</summary>
internal sealed class TimeSignals
{
    private const double ShortestShare = 1e-13;

    // A pulse of this share of a signal's range, inside a step, is more than a smooth wave at a fair step can hide.
    private const double HiddenPulse = 0.25;

    private readonly Signal[] signals;
    private readonly List<double> cuts, breaks, jumps;
    private readonly List<TimeNode> rule = [];
    private Moment? ruled;

    public TimeSignals(Problem problem)
    {
        Shortest = ShortestShare * problem.Time.End;
        var formulas = problem.Coefficients().SelectMany(coefficient => coefficient.Components).Distinct().SelectMany(Separation.Signals);
        signals = [.. formulas.Distinct().Select(formula => new Signal(formula, problem.Time.End, Shortest)).Where(IsEventful)];
        HasPulses = signals.Any(signal => !signal.IsWave);
        cuts = [.. signals.SelectMany(signal => signal.Features.Cuts).Distinct().Order()];
        breaks = [.. signals.SelectMany(signal => signal.Features.Breaks).Select(place => place.Low).Order()];
        jumps = [.. signals.SelectMany(signal => signal.Jumps).Select(place => place.Low).Order()];
    }

    /// <summary>The shortest time that can be told apart.</summary>
    public double Shortest { get; }

    /// <summary>False if the data have too many features to find them all.</summary>
    public bool AreKnown => signals.All(signal => signal.Features.IsComplete);

    /// <summary>Whether the data do anything that a straight line between two steps could miss.</summary>
    public bool HasEvents => signals.Length > 0;

    /// <summary>Whether that is more than waves.</summary>
    public bool HasPulses { get; }

    private double Slack => 10 * Shortest;

    /// <summary>The first jump after this time, or infinity.</summary>
    public double NextJump(double time) => jumps.CountUpTo(time + Slack) is var next && next < jumps.Count ? jumps[next] : double.PositiveInfinity;

    public bool JumpsAt(double time) => Math.Abs(NextJump(time - 2 * Slack) - time) <= Slack;

    /// <summary>See <see cref="Moment.Early"/>.</summary>
    public double EarlyAt(double time) => JumpsAt(time) ? 2 * Slack : 0;

    /// <summary>Whether all stay within this share of their range of a straight line over a step.</summary>
    public bool AreStraight(double start, double end, double share) =>
        end - start <= 8 * Slack || signals.All(signal => signal.Between(start + 2 * Slack, end - 2 * Slack, share).Bend <= share);

    /// <summary>Whether a pulse comes and goes within a step.</summary>
    public bool HidePulse(Moment now) => now.Dt > 8 * Slack && HasEvents
        && signals.Any(signal => signal.Between(now.T - now.Dt + 2 * Slack, now.T - 2 * Slack, HiddenPulse).Pulse > HiddenPulse);

    /// <summary>Whether the data at the end of a step are a poor guide to what the steps of its difference took in.</summary>
    public bool NeedAveraging(Moment now)
    {
        double start = now.T - now.Dt - now.Before + Slack, end = now.T - Slack;
        return breaks.CountUpTo(end) > breaks.CountUpTo(start)
            || signals.Any(signal => signal.Features.Cuts.CountUpTo(end) - signal.Features.Cuts.CountUpTo(start) > now.Order);
    }

    /// <summary>
    /// The source that a step takes is the weighted sum over these times. When averaged, it is the step's difference of the
    /// source's integral, so that the body gains exactly what the source gave.
    /// </summary>
    public ReadOnlySpan<TimeNode> RuleFor(Moment now)
    {
        if (ruled != now)
        {
            ruled = now;
            rule.Clear();
            if (now.IsAveraged) AddGaussRules(now.T - now.Dt, now.T, now.Lead / now.Dt);
            else rule.Add(new TimeNode(now.DataTime, 1));
            if (now.IsAveraged && now.Order == 2) AddGaussRules(now.T - now.Dt - now.Before, now.T - now.Dt, -now.Old / now.Dt);
        }

        return CollectionsMarshal.AsSpan(rule);
    }

    private static bool IsEventful(Signal signal) => signal.Features.Cuts.Count > 0;

    private void AddGaussRules(double start, double end, double factor)
    {
        start = Math.Max(start, 0);
        for (int cut = cuts.CountUpTo(start); start < end; cut++)
        {
            double next = cut < cuts.Count ? Math.Min(cuts[cut], end) : end, length = next - start;
            foreach ((double place, double weight) in Pieces.Gauss) rule.Add(new TimeNode(start + place * length, factor * weight * length));
            start = next;
        }
    }
}
