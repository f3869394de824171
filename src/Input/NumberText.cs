using System.Globalization;

namespace SplitLsq.Input;

/// <summary>Numbers as people and programs write them, in any culture.</summary>
internal static class NumberText
{
    private const int Longest = 400;

    /// <summary>Reads a finite number with the given decimal mark, also with a Fortran exponent (1.0D-3) or a typeset minus.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        if (decimalMark == '.' && TryParsePlain(text, out value))
            return true;
        value = 0;
        if (text.Length > Longest || (decimalMark != '.' && text.Contains('.')))
            return false;

        Span<char> plain = stackalloc char[text.Length];
        for (int i = 0; i < text.Length; i++)
            plain[i] = text[i] == decimalMark ? '.' : text[i] switch { 'd' or 'D' => 'e', '−' or '–' => '-', var c => c };
        return TryParsePlain(plain, out value);
    }

    /// <summary>A number for a message.</summary>
    public static string Show(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}
