using System.Globalization;
using System.Text;

namespace SplitLsq.Output;

internal static class CsvRow
{
    /// <summary>Numbers that round-trip, and a line's end. NaN leaves its cell empty.</summary>
    public static string Of(double[] numbers)
    {
        var row = new StringBuilder(24 * numbers.Length);
        foreach (double number in numbers)
        {
            if (!double.IsNaN(number)) row.Append(CultureInfo.InvariantCulture, $"{number}");
            row.Append(',');
        }

        row[^1] = '\n';
        return row.ToString();
    }
}
