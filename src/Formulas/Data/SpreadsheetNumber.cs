using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>A number as a spreadsheet shows it: with either decimal mark, and perhaps with its thousands set apart.</summary>
internal static class SpreadsheetNumber
{
    /// <summary>What to tell someone whose file fits both marks.</summary>
    public static string Ambiguity(string text) =>
        $"{Names.Quote(text)} is ambiguous: its mark may set off decimals or thousands. Give the data's table decimal = \".\" or decimal = \",\".";

    public static bool IsNumber(string text) => Read(text, '.') is not null || Read(text, ',') is not null;

    /// <summary>The value with the given decimal mark, or null when the text is no such number.</summary>
    public static double? Read(ReadOnlySpan<char> text, char mark)
    {
        // "1," is the start of a list, not a number.
        if (text.IsEmpty || text[0] == ',' || text[^1] == ',')
            return null;
        if (NumberText.TryParse(text, mark, out double value))
            return value;
        return WithoutGroups(text, mark) is { } plain && NumberText.TryParse(plain, mark, out value) ? value : null;
    }

    private static string? WithoutGroups(ReadOnlySpan<char> text, char mark)
    {
        var whole = (text.IndexOf(mark) is >= 0 and var end ? text[..end] : text).TrimStart("+-−");
        int lead = whole.IndexOfAnyExceptInRange('0', '9');
        if (lead is < 1 or > 3 || whole[0] == '0' || (whole.Length - lead) % 4 != 0 || !".,'’\u00A0\u202F\u2009 ".Contains(whole[lead]))
            return null;
        for (int i = lead; i < whole.Length; i++)
        {
            if ((i - lead) % 4 == 0 ? whole[i] != whole[lead] : !char.IsAsciiDigit(whole[i]))
                return null;
        }

        return text.Count(whole[lead]) == whole.Count(whole[lead]) ? text.ToString().Replace(whole[lead].ToString(), "") : null;
    }
}
