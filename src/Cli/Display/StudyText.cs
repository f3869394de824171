using SplitLsq.Input;
using SplitLsq.Reports.Pages;
using SplitLsq.Studies;

namespace SplitLsq.Cli.Display;

/// <summary>A study's page as plain text: its headings, notes and tables, without the charts.</summary>
internal static class StudyText
{
    private const int NoteWidth = 110;

    public static void Write(TextWriter writer, StudyReport report)
    {
        string[][] paragraphs = [[Names.Printable(report.Title, NoteWidth)], .. report.Blocks.Select(Lines)];
        writer.WriteLine(string.Join("\n\n", paragraphs.Where(lines => lines.Length > 0).Select(lines => string.Join('\n', lines))));
    }

    private static string[] Lines(Block block) => block switch
    {
        Heading heading => [heading.Text, new string('-', heading.Text.Length)],
        Note note => [.. Wrapped(note.Text)],
        Table table => [table.Caption + ":", .. Aligned(table)],
        _ => [],
    };

    private static IEnumerable<string> Aligned(Table table)
    {
        IReadOnlyList<string>[] rows = [table.Columns, .. table.Rows.Select(row => row.Cells)];
        int[] widths = [.. table.Columns.Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row => string.Join("  ", row.Select((cell, i) => i < table.TextColumns ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))).TrimEnd());
    }

    private static IEnumerable<string> Wrapped(string text)
    {
        while (text.Length > NoteWidth && text.LastIndexOf(' ', NoteWidth) is > 0 and int space)
        {
            yield return text[..space];
            text = text[(space + 1)..];
        }

        yield return text;
    }
}
