using System.Globalization;
using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Moves the zero of a table of t whose numbers count from 1970, or from where the case says.</summary>
internal static class UnixTime
{
    // The years 1980 and 2100.
    private const double Earliest = 315_532_800, Latest = 4_102_444_800;

    public static int FirstDay { get; } = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    /// <summary>Numbers of the right size are taken for Unix times only if the run would otherwise end before the table begins.</summary>
    public static void Shift(double[] knots, int line, TableOptions options, TableFindings findings)
    {
        double least = knots.Min(), most = knots.Max();
        double perSecond = Array.Find([1, 1e3], unit => least >= unit * Earliest && most <= unit * Latest);
        if (options.Start is { } text)
        {
            if (!NumberText.TryParse(text, '.', out double start))
                throw findings.Error(line, $"the times are plain numbers, so start must be one too, not {Names.Quote(text)}.");
            bool isUnix = perSecond > 0 && start >= perSecond * Earliest;
            Subtract(knots, start, isUnix ? perSecond : 0);
            if (isUnix)
                findings.CountsSeconds(Describe(Math.Min(start / perSecond, Latest)), null);
        }
        else if (perSecond > 0 && !(options.End?.Invoke() >= least))
        {
            Subtract(knots, least, perSecond);
            findings.Notes.Add($"the times are Unix {(perSecond == 1 ? "seconds" : "milliseconds")}");
            findings.CountsSeconds($"the {(knots[0] == 0 ? "first" : "last")} row, {Describe(least / perSecond)}", least / perSecond);
        }
    }

    // Beside a number of that size, a double holds no less than a microsecond.
    private static void Subtract(double[] knots, double zero, double perSecond)
    {
        foreach (ref double knot in knots.AsSpan())
            knot = perSecond == 0 ? knot - zero : Math.Round((knot - zero) / perSecond, 6);
    }

    private static string Describe(double seconds) =>
        DateTime.UnixEpoch.AddSeconds(seconds).ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);
}
