using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace SplitLsq.Formulas.Data;

/// <summary>Cuts text into rows and cells. A delimiter of ' ' stands for any run of spaces and tabs.</summary>
internal static class DelimitedText
{
    private const int SampleLength = 16_384;
    private const int LongestLine = 100_000;

    /// <summary>The rows that are not empty. They are cut anew on each pass, so that none need be kept.</summary>
    public static (IEnumerable<TableRow> Rows, char Delimiter) Cut(string text, TableFindings findings)
    {
        int line = 1;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            if (range.GetOffsetAndLength(text.Length).Length > LongestLine)
                throw findings.Error(line, $"the line has over {LongestLine} characters. A table has a line for each row.");
            line++;
        }

        char delimiter = FindDelimiter(text);
        return (Rows(delimiter == ' ' ? text.Replace('\t', ' ') : text, delimiter, findings), delimiter);
    }

    /// <summary>The delimiter that makes most rows of numbers out of the end of the text, which is clear of titles.</summary>
    private static char FindDelimiter(string text)
    {
        var whole = text.AsSpan().TrimEnd();
        int start = whole[..Math.Max(whole.Length - SampleLength, 0)].LastIndexOf('\n') + 1;
        string sample = string.Join('\n', whole[start..].ToString().Split('\n').Where(line => line.AsSpan().Count('"') % 2 == 0));
        (char Delimiter, int Rows) Best(string delimiters, Func<TableRow, bool> fits) => delimiters
            .Select(delimiter => (delimiter, Rows(delimiter == ' ' ? sample.Replace('\t', ' ') : sample, delimiter, null).Count(fits)))
            .MaxBy(candidate => candidate.Item2);

        // Among numbers the comma comes last, because it may be the decimal mark. Text may hold spaces.
        var plain = Best("\t; ,", row => row.StartsWithNumber && row.HasTwoValues);
        var labelled = Best("\t;, ", row => row.HasTwoValues);
        return plain.Rows < 2 && labelled.Rows > plain.Rows ? labelled.Delimiter : plain.Delimiter;
    }

    /// <param name="findings">Null to let a stray quote pass.</param>
    private static IEnumerable<TableRow> Rows(string text, char delimiter, TableFindings? findings)
    {
        bool malformed = false;
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
            BadDataFound = _ => malformed = true,
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        for (int line = 1; parser.Read(); malformed = false)
        {
            string[] cells = parser.Record!;
            for (int i = 0; i < cells.Length; i++)
                cells[i] = cells[i].Trim();
            string raw = parser.RawRecord;
            if (malformed && findings is not null && raw.AsSpan().TrimEnd().Contains('\n'))
                throw findings.Error(line, "a quote opens here and is not closed.");
            var row = new TableRow(line, delimiter == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells, raw.StartsWith('"'));
            if (row.First >= 0)
                yield return row;
            line += raw.AsSpan().Count('\n');
        }
    }
}
