using System.Globalization;

namespace SplitLsq.Studies;

/// <summary>Numbers for the columns of a table, where their points line up. One that does not exist is left blank.</summary>
internal static class TableText
{
    public static string Scientific(double value) => Show(value, "0.000e+00");

    public static string Fixed(double value) => Show(value, "0.00");

    public static string Show(double value, string format) => double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "";
}
