using SplitLsq.Input;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads how a run steps: the keys of [time] that need the scheme to be known, and output.times.</summary>
internal static class TimingReader
{
    public const int MaxOutputTimes = 10_000;

    public const double TightestTolerance = 1e-8, LoosestTolerance = 0.1;

    /// <param name="isAuto">The case names no scheme.</param>
    public static Timing Read(Section time, Section output, Timing given, SchemeInfo scheme, bool isAuto, int degree)
    {
        var timing = given with
        {
            IsAdaptive = isAuto || given.Steps is null,
            AskedTolerance = ReadTolerance(time["tolerance"]),
            MaxStep = time["max_step"]?.Positive(),
            IsBounded = time["bounded"]?.Switch() ?? false,
            OutputTimes = ReadTimes(output["times"], given.End),
        };
        if (timing.End / timing.MaxStep > TimeReader.MaxSteps)
            time["max_step"]!.Error($"this makes more than {TimeReader.MaxSteps} steps, which is the limit.");
        if (!timing.IsAdaptive)
            time["max_step"]?.Warn($"this is not used: the scheme {scheme.Name} takes the steps as they are given.");
        if (timing.IsBounded && !scheme.Scheme.HasBalancingFlux)
            time["bounded"]!.Error($"the scheme {scheme.Name} cannot keep u within bounds. Use auto or bdf2.");
        if (timing.IsBounded && degree > 1)
            time["bounded"]!.Error($"u can be kept within bounds only at degree 1, and elements.u is {degree}.");
        if (scheme.Scheme.IsImplicit) return timing;

        if (time["steps"] is null && time["step"] is null)
            time["scheme"]!.Error($"{scheme.Name} takes even steps only. Give time.steps or time.step, or use auto, which chooses its own.");
        foreach (double between in timing.OutputTimes.Where(at => timing.Steps is not null && !timing.IsOnGrid(at)).Take(1))
        {
            output["times"]!.Error(
                $"{NumberText.Show(between)} lies between two steps, and the scheme {scheme.Name} takes even steps only. "
                + $"Choose multiples of {NumberText.Show(timing.Step)}, or use auto.");
        }

        return timing;
    }

    private static double? ReadTolerance(Setting? setting) => setting?.Positive() is not { } share ? null
        : share is >= TightestTolerance and <= LoosestTolerance ? share
        : setting.Refuse<double?>($"this is a share of the range of u, from 1e-8 to 0.1, not {NumberText.Show(share)}.");

    private static double[] ReadTimes(Setting? setting, double end)
    {
        if (setting?.Items.Length > MaxOutputTimes)
            return setting.Refuse<double[]>($"there are {setting.Items.Length} times; the limit is {MaxOutputTimes}.") ?? [];
        double[] times = [.. setting?.Each(item => item.Number())?.Order() ?? Enumerable.Empty<double>()];
        foreach (double outside in times.Where(time => time < 0 || time > end * (1 + Timing.Slack)).Take(1))
            return setting!.Refuse<double[]>($"{NumberText.Show(outside)} lies outside the run, which lasts from 0 to {NumberText.Show(end)}.") ?? [];
        return [.. times.Where((time, i) => i == 0 || time - times[i - 1] > 1e-12 * end).Select(time => Math.Min(time, end))];
    }
}
