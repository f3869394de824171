using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace SplitLsq.Formulas.Data;

/// <summary>The cells of one row, trimmed.</summary>
/// <param name="Unclosed">A quote opens in it and swallows the lines that follow.</param>
internal sealed record TableRow(int Line, string[] Cells, bool Unclosed)
{
    /// <summary>The index of the first cell that is not empty.</summary>
    public int First { get; } = Array.FindIndex(Cells, cell => cell.Length > 0);

    /// <summary>A spreadsheet's error values, such as #N/A and #REF!, are not comments.</summary>
    public bool IsComment => Cells[First] is (['#' or '%', ..] or ['/', '/', ..] or ['-', '-', ..]) and not ("#N/A" or ['#', >= 'A' and <= 'Z', .., '!' or '?']);

    public bool StartsWithNumber => SpreadsheetNumber.IsNumber(Cells[First]);
}

/// <summary>Cuts text into rows and cells. A delimiter of ' ' stands for any run of spaces and tabs.</summary>
internal static class DelimitedText
{
    private const int SampleLength = 16_384;

    /// <summary>
    /// The delimiter that makes most rows of numbers out of the end of the text, which is clear of titles. The comma
    /// comes last, because it may also be the decimal mark.
    /// </summary>
    public static char FindDelimiter(string text)
    {
        text = text.TrimEnd();
        string[] lines = text[(text.LastIndexOf('\n', Math.Max(text.Length - SampleLength, Math.Min(0, text.Length - 1))) + 1)..].Split('\n');
        string sample = string.Join('\n', lines.Where(line => line.AsSpan().Count('"') % 2 == 0));
        return "\t; ,".MaxBy(delimiter => Rows(sample, delimiter).Count(row => row.StartsWithNumber && row.Cells.Where(SpreadsheetNumber.IsNumber).Skip(1).Any()));
    }

    /// <summary>The rows that are not empty.</summary>
    public static IEnumerable<TableRow> Rows(string text, char delimiter)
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
        using var parser = new CsvParser(new StringReader(delimiter == ' ' ? text.Replace('\t', ' ') : text), settings);
        for (int line = 1; parser.Read(); line += parser.RawRecord.AsSpan().Count('\n'), malformed = false)
        {
            string[] cells = [.. parser.Record!.Select(cell => cell.Trim()).Where(cell => delimiter != ' ' || cell.Length > 0)];
            var row = new TableRow(line, cells, malformed && parser.RawRecord.AsSpan().TrimEnd().Contains('\n'));
            if (row.First >= 0)
                yield return row;
        }
    }
}
