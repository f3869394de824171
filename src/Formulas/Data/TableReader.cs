using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Reads two columns of a table as a spreadsheet or a logger saves it. What could be read in two ways is refused.</summary>
internal sealed class TableReader
{
    public const int MaxBytes = 16 << 20;
    private const int MostHeadings = 1000, LongestLine = 100_000;

    private readonly string name;
    private readonly char delimiter;

    // The rows above the numbers, the nearest last; and then two cells for each row of numbers.
    private readonly List<TableRow> headings = [];
    private readonly List<Cell> cells = [];

    private TableReader(string name, char delimiter) => (this.name, this.delimiter) = (name, delimiter);

    /// <param name="name">The file, for messages.</param>
    /// <param name="decimalMark">Null to find it from the numbers.</param>
    public static DataTable Read(string text, string name, Variable variable, TableColumn column, char? decimalMark = null)
    {
        int line = 1;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            if (range.GetOffsetAndLength(text.Length).Length > LongestLine)
                throw new InputException($"{name}:{line}: the line has over {LongestLine} characters. A table has a line for each row.");
            line++;
        }

        var reader = new TableReader(name, DelimitedText.FindDelimiter(text));
        reader.Collect(text, column);
        return reader.Build(variable, decimalMark ?? reader.FindDecimalMark());
    }

    private void Collect(string text, TableColumn column)
    {
        TableRow? first = null;
        int index = 0;
        foreach (var row in DelimitedText.Rows(text, delimiter))
        {
            if (row.Unclosed)
                throw Error(row.Line, "a quote opens here and is not closed.");
            if (first is null && !row.StartsWithNumber)
            {
                if (headings.Count == MostHeadings)
                    throw Error(row.Line, $"no row up to here starts with a number, as {Names.Quote(row.Cells[row.First])} does not.");
                headings.Add(row);
            }
            else if (!row.IsComment)
            {
                if (first is null)
                    (first, index) = (row, FindColumn(row, column));
                CheckWidth(row, first);
                cells.Add(CellOf(row, first.First));
                cells.Add(CellOf(row, index));
            }
        }

        if (cells.Count < 4)
            throw Error(first?.Line ?? headings.LastOrDefault()?.Line ?? 1, $"a table needs at least two rows that start with a number; this has {cells.Count / 2}.");
    }

    private int FindColumn(TableRow first, TableColumn column)
    {
        var above = headings.LastOrDefault(row => !row.IsComment);
        int index = column.Header is { } header ? FindHeader(first, header.Trim()) : column.Number - 1 ?? first.First + 1;

        // Columns that are empty from the top, as between aligned ones, are passed over.
        while (column == new TableColumn() && index + 1 < first.Cells.Length && first.Cells[index] == "" && above?.Cells.ElementAtOrDefault(index) is null or "")
            index++;

        // A first row with a slip in its first cell must not pass for a heading.
        if (above is not null && above.Cells.ElementAtOrDefault(index) != column.Header && LooksLikeData(above, first))
            throw Error(above.Line, $"{Names.Quote(above.Cells[above.First])} is not a number. If this row is a heading, start it with #.");
        return index;
    }

    private static bool LooksLikeData(TableRow row, TableRow first) => row.Cells.Length == first.Cells.Length && row.Cells.Any(SpreadsheetNumber.IsNumber)
        && row.Cells.Zip(first.Cells).Skip(first.First + 1).All(pair => pair.First == "" || SpreadsheetNumber.IsNumber(pair.First) || !SpreadsheetNumber.IsNumber(pair.Second));

    private int FindHeader(TableRow first, string header)
    {
        foreach (var comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            foreach (var row in Enumerable.Reverse(headings))
            {
                string[] names = HeadersOf(row);
                int[] found = [.. Enumerable.Range(0, names.Length).Where(i => names[i].Equals(header, comparison))];
                if (found is [] || names.Count(cell => cell.Length > 0) < 2)
                    continue;
                if (found.Length > 1)
                    throw Error(row.Line, $"columns {found[0] + 1} and {found[1] + 1} are both called {Names.Quote(header)}. Choose one by its number.");
                if (found[0] == first.First)
                    throw Error(row.Line, $"{Names.Quote(header)} is the first column, which must hold the variable. Put the values to its right.");
                if (delimiter == ' ' && names.Length != first.Cells.Length)
                    throw Error(row.Line, $"{names.Length} words stand above {first.Cells.Length} columns. Put headers with spaces in quotes, or choose the column by its number.");
                return found[0];
            }
        }

        var headers = headings.Select(row => (row.Line, Names: HeadersOf(row).Where(cell => cell.Length > 0).ToArray())).Where(row => row.Names.Length > 1).TakeLast(2).ToList();
        throw headers.Count == 0
            ? Error(first.Line, $"no row of headers comes before the numbers, so there is no column {Names.Quote(header)}. Choose it by its number.")
            : Error(headers[^1].Line, $"no column is called {Names.Quote(header)}. {Names.Suggest(header, [.. headers.SelectMany(row => row.Names)])}");
    }

    private string[] HeadersOf(TableRow row) =>
        [.. row.Cells.Select((cell, i) => i == 0 ? cell.TrimStart('#', '%', ' ') : cell).Where(cell => delimiter != ' ' || cell.Length > 0)];

    /// <summary>Catches cells that have slipped into another column: by a gap between spaces, or by a decimal comma between commas.</summary>
    private void CheckWidth(TableRow row, TableRow first)
    {
        static int Width(TableRow row) => Array.FindLastIndex(row.Cells, SpreadsheetNumber.IsNumber) + 1;
        if (row.First < first.First)
            throw Error(first.Line, $"column {row.First + 1} is empty.");
        if (!row.StartsWithNumber || delimiter is '\t' or ';')
            return;
        var header = delimiter == ',' ? headings.TakeLast(3).Where(above => above.Cells.Length > 1).MaxBy(above => above.Cells.Length) : null;
        if (header is not null ? Width(row) > header.Cells.Length : row.Cells.Length != first.Cells.Length && Width(row) != Width(first))
        {
            string advice = delimiter == ',' ? " With decimal commas, separate the columns by semicolons or tabs." : "";
            throw Error(row.Line, $"this row has {Width(row)} columns, but line {(header ?? first).Line} has {header?.Cells.Length ?? Width(first)}.{advice}");
        }
    }

    private Cell CellOf(TableRow row, int index) => row.Cells.ElementAtOrDefault(index) switch
    {
        null or "" => throw Error(row.Line, $"column {index + 1} is empty."),
        var text when !SpreadsheetNumber.IsNumber(text) => throw Error(row.Line, $"{Names.Quote(text)} in column {index + 1} is not a number."),
        var text => new Cell(row.Line, text),
    };

    private char FindDecimalMark()
    {
        if (cells.Find(cell => cell.Read('.') is null || cell.Read(',') is null) is { } telling)
            return telling.Read('.') is null ? ',' : '.';
        if (cells.Find(cell => cell.Read('.') != cell.Read(',')) is not { } unclear)
            return '.';

        // Every mark has three digits after it. Semicolons go with decimal commas, and the other delimiters with points.
        char usual = delimiter == ';' ? ',' : '.', other = usual == ',' ? '.' : ',';
        return cells.Exists(cell => cell.Text.Contains(other)) ? throw Error(unclear.Line, SpreadsheetNumber.Ambiguity(unclear.Text)) : usual;
    }

    private DataTable Build(Variable variable, char mark)
    {
        double Value(Cell cell) => cell.Read(mark) ?? throw Error(cell.Line, $"{Names.Quote(cell.Text)} does not fit the table's decimal mark, '{mark}'.");
        double[] knots = new double[cells.Count / 2], values = new double[knots.Length];
        for (int row = 0; row < knots.Length; row++)
            (knots[row], values[row]) = (Value(cells[2 * row]), Value(cells[2 * row + 1]));

        bool falling = knots[^1] < knots[0] && knots[1] < knots[0];
        for (int row = 1; row < knots.Length; row++)
        {
            if (falling ? knots[row] >= knots[row - 1] : knots[row] <= knots[row - 1])
            {
                throw Error(cells[2 * row].Line, $"the first column is not monotone: {NumberText.Show(knots[row])} follows {NumberText.Show(knots[row - 1])}. "
                    + "It must rise, or fall, in every row.");
            }
        }

        if (!double.IsFinite(knots[^1] - knots[0]))
            throw Error(cells[^1].Line, "the first column spans more than a number can hold.");
        if (falling)
        {
            Array.Reverse(knots);
            Array.Reverse(values);
        }

        return new DataTable(variable, knots, values);
    }

    private InputException Error(int line, string cause) => new($"{name}:{line}: {cause}");

    private sealed record Cell(int Line, string Text)
    {
        public double? Read(char mark) => SpreadsheetNumber.Read(Text, mark);
    }
}
