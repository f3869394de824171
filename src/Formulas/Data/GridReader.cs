using System.Globalization;
using System.Runtime.CompilerServices;
using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Reads a known count of numbers in any line layout, also as an Eclipse keyword with repeats (100*0.2) and a closing slash.</summary>
internal static class GridReader
{
    public const int MaxBytes = 128 << 20;
    public const int MaxValues = 30_000_000;

    /// <param name="name">The file, for messages.</param>
    /// <param name="decimalMark">Null to find it from the numbers.</param>
    public static double[] Read(string text, string name, int count, char? decimalMark = null)
    {
        char mark = decimalMark ?? (text.Contains(',') ? FindDecimalMark(text, name, count) : '.');

        // Only repeats make more numbers than half the characters. Such a file is counted before room is made for it.
        if (count > text.Length / 2 + 1)
            ReadValues(text, name, count, mark, []);
        var values = new double[count];
        ReadValues(text, name, count, mark, values);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadValues(string text, string name, int count, char mark, double[] values)
    {
        var words = new GridWords(text, commasSeparate: mark == '.');
        long found = 0;
        int lastLine = 1;
        while (words.MoveNext())
        {
            var word = words.Current;
            if (word is "/")
            {
                if (words.MoveNext())
                    throw Error(name, words.Line, "more follows the closing '/'. Keep each keyword in a file of its own.");
                break;
            }

            int repeats = 1;
            if (!NumberText.TryParseShort(word, mark, out double value) && !NumberText.TryParse(word, mark, out value) && !TryParseRepeat(word, mark, out repeats, out value))
                throw Error(name, words.Line, $"{Names.Quote(word.ToString())} is not a number, nor a repeat such as 100*0.2.");
            if (found <= count)
                lastLine = words.Line;
            if ((found += repeats) > values.Length)
                continue;
            for (long i = found - repeats; i < found; i++)
                values[i] = value;
        }

        if (found != count)
            throw Error(name, lastLine, WrongCount(found, count, words.LastTitle));
    }

    private static bool TryParseRepeat(ReadOnlySpan<char> word, char mark, out int repeats, out double value)
    {
        (repeats, value) = (0, 0);
        int star = word.IndexOf('*');
        return star > 0 && int.TryParse(word[..star], NumberStyles.None, CultureInfo.InvariantCulture, out repeats) && repeats > 0
            && NumberText.TryParse(word[(star + 1)..], mark, out value);
    }

    /// <summary>Commas are decimal marks when every word is a number that way and something else separates them.</summary>
    private static char FindDecimalMark(string text, string name, int count)
    {
        var words = new GridWords(text, commasSeparate: false);
        int found = 0, commas = 0, line = 0;
        bool wordsShareLines = false, mayBeThousands = !text.Contains(';');
        InputException? ambiguous = null;
        while (words.MoveNext() && words.Current is not "/")
        {
            var number = words.Current.TrimStart("0123456789") is ['*', .. var repeated] ? repeated : words.Current;
            if (number.ContainsAny('.', '*') || number.Count(',') > 1 || number is [',', ..] or [.., ','])
                return '.';
            wordsShareLines |= line == words.Line || number.Length < words.Current.Length;
            (line, found) = (words.Line, found + 1);
            if (number.Contains(','))
            {
                commas++;
                mayBeThousands = mayBeThousands && SpreadsheetNumber.Read(number, '.') is not null;
                ambiguous ??= Error(name, line, SpreadsheetNumber.Ambiguity(number.ToString()));
            }
        }

        // Lines such as "1,5" are two columns of whole numbers if that gives the count.
        if (ambiguous is null || (!wordsShareLines && commas == found && 2 * found == count))
            return '.';
        return mayBeThousands ? throw ambiguous : ',';
    }

    private static string WrongCount(long found, int count, int lastTitle) =>
        $"the file has {found} numbers, but the grid has {count} cells. "
        + (found > count ? "The extra ones start on this line." : "They end on this line.")
        + (found < count && lastTitle > 0 ? $" Line {lastTitle} does not start with a number, and was taken for a title." : "");

    private static InputException Error(string name, int line, string cause) => new($"{name}:{line}: {cause}");
}
