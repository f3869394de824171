using System.Globalization;
using System.Runtime.CompilerServices;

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

    /// <summary>
    /// Reads only numbers such as 0.0304, of at most 15 digits, several times as fast as <see cref="TryParse"/>. The digits
    /// and the power of ten are both exact, so their quotient is correctly rounded.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseShort(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        long digits = 0, power = 0;
        if (text.Length > 15 || text.IsEmpty || !char.IsAsciiDigit(text[0]))
            return false;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
                (digits, power) = (10 * digits + (c - '0'), 10 * power);
            else if (c == decimalMark && power == 0)
                power = 1;
            else
                return false;
        }

        value = (double)digits / Math.Max(power, 1);
        return true;
    }

    /// <summary>A number for a message.</summary>
    public static string Show(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}
