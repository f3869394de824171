using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>The headings of a table, matched to the columns of its data.</summary>
internal sealed class TableHeaders(TableBody body, char delimiter, TableFindings findings)
{
    // Names, units, and perhaps a kind of measurement.
    private const int MostHeaderRows = 3;

    /// <summary>Whether the headers stand over the second column onward, as R writes them.</summary>
    public bool AreShifted { get; set; }

    /// <summary>The first header of the nearest heading, if that is one cell short of the data.</summary>
    public string? FirstOfShortRow =>
        body.Headings is [.., { First: 0, IsComment: false, Width: > 1 } row] && row.Cells.Length == body.First.Width - 1 ? row[0] : null;

    /// <summary>What stands over a column in each row of headers. Titles, which do not reach across, are left out.</summary>
    public string[] Over(int column)
    {
        var first = body.First;
        int last = Array.FindLastIndex(first.Cells, SpreadsheetNumber.IsNumber);
        bool ReachesAcross(string[] names) => delimiter == ' '
            ? names.Length == first.Cells.Length
            : names.Length > last && names[last].Length > 0;
        return [.. body.Headings.TakeLast(MostHeaderRows).Select(NamesIn).Where(ReachesAcross).Select(names => names.ElementAtOrDefault(column) ?? "")];
    }

    /// <summary>"column 2 ('time')", for a message.</summary>
    public string Describe(int column) =>
        $"column {column + 1}" + (Array.Find(Over(column), name => name.Length > 0) is { } header ? $" ({Names.Quote(header)})" : "");

    /// <summary>The index of a column.</summary>
    public int Find(TableColumn column) => column.Header is { } header ? Find(header.Trim()) : column.Number!.Value - 1;

    /// <summary>Whether a column is empty from the top, as between aligned ones.</summary>
    public bool IsSpacer(int column) => body.First[column] == "" && Nearest?[column - (AreShifted ? 1 : 0)] is null or "";

    /// <summary>A first row with a slip in its first cell must not pass for a heading.</summary>
    public void RefuseLostRow(int column, string? header)
    {
        var first = body.First;
        if (Nearest is not { } above || above[column] == header)
            return;
        if (above.Cells.Length != first.Cells.Length || !above.Cells.Any(SpreadsheetNumber.IsNumber))
            return;
        static bool Fits(string cell, string below) => cell == "" || SpreadsheetNumber.IsNumber(cell) || !SpreadsheetNumber.IsNumber(below);
        if (above.Cells.Zip(first.Cells, Fits).Skip(first.First + 1).All(fits => fits))
            throw findings.Error(above.Line, $"{Names.Quote(above[above.First])} is not a number. If this row is a heading, start it with #.");
    }

    /// <summary>The rows of data, unless cells have slipped into another column: by a gap between spaces, or by a decimal comma.</summary>
    public IEnumerable<TableRow> AlignedRows()
    {
        static int Width(TableRow row) => Array.FindLastIndex(row.Cells, SpreadsheetNumber.IsNumber) + 1;
        var first = body.First;
        var header = delimiter == ',' ? body.Headings.TakeLast(MostHeaderRows).Where(row => row.Cells.Length > 1).MaxBy(row => row.Cells.Length) : null;
        int expected = header is null ? Width(first) : NamesIn(header).Length;
        bool Slipped(TableRow row) => header is null
            ? row.Cells.Length != first.Cells.Length && Width(row) != expected
            : row.Cells.Length > expected && Width(row) > expected;
        foreach (var row in body.Rows)
        {
            if (row.First < first.First)
                throw findings.Error(first.Line, $"column {row.First + 1} is empty.");
            if (delimiter is ',' or ' ' && Slipped(row) && (row.StartsWithNumber || !first.StartsWithNumber))
            {
                string advice = delimiter == ',' ? " With decimal commas, separate the columns by semicolons or tabs." : "";
                throw findings.Error(row.Line, $"this row has {Width(row)} columns, but line {(header ?? first).Line} has {expected}.{advice}");
            }

            yield return row;
        }
    }

    private TableRow? Nearest => body.Headings.LastOrDefault(row => !row.IsComment);

    private int Find(string header)
    {
        int columns = body.First.Cells.Length;
        foreach (var comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            foreach (var row in body.Headings.Reverse())
            {
                string[] names = NamesIn(row);
                int[] found = [.. Enumerable.Range(0, names.Length).Where(i => names[i].Equals(header, comparison))];
                bool isTitle = names.Count(cell => cell.Length > 0) < 2 && !(row == Nearest && row.First > body.First.First);
                if (found is [] || isTitle)
                    continue;
                if (found is [int one, int another, ..])
                {
                    throw findings.Error(
                        row.Line, $"columns {one + 1} and {another + 1} are both called {Names.Quote(header)}. Choose one by its number.");
                }

                return delimiter != ' ' || names.Length == columns ? found[0] : throw findings.Error(
                    row.Line,
                    $"{names.Length} words stand above {columns} columns. Put headers with spaces in quotes, or choose the column by its number.");
            }
        }

        throw NotFound(header);
    }

    private InputException NotFound(string header)
    {
        var rows = body.Headings.Select(row => (row.Line, Names: Array.FindAll(NamesIn(row), cell => cell.Length > 0)))
            .Where(row => row.Names.Length > 1).TakeLast(2).ToList();
        string quoted = Names.Quote(header);
        return rows is []
            ? findings.Error(body.First.Line, $"no row of headers comes before the numbers, so there is no column {quoted}. Choose it by its number.")
            : findings.Error(rows[^1].Line, $"no column is called {quoted}. {Names.Suggest(header, [.. rows.SelectMany(row => row.Names)])}");
    }

    private string[] NamesIn(TableRow row)
    {
        var names = row.Cells.Select((cell, i) => i == 0 ? cell.TrimStart('#', '%', ' ') : cell)
            .Where(cell => delimiter != ' ' || cell.Length > 0);
        return [.. AreShifted ? names.Prepend("") : names];
    }
}
