using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Reads two columns of a table as a spreadsheet or a logger saves it. What could be read in two ways is refused.</summary>
internal sealed class TableReader
{
    public const int MaxBytes = 16 << 20;

    private readonly TableOptions options;
    private readonly TableFindings findings;
    private readonly TableBody body;
    private readonly TableHeaders headers;
    private readonly char delimiter;
    private readonly int along, column;
    private readonly TimeColumns? times;

    private TableReader(IEnumerable<TableRow> rows, char delimiter, TableOptions options, TableFindings findings)
    {
        this.options = options;
        this.findings = findings;
        this.delimiter = delimiter;
        body = new TableBody(rows, takesTimes: options.Variable == Variable.T, findings);
        headers = new TableHeaders(body, delimiter, findings);
        var chooser = new ColumnChooser(body, headers, options, delimiter, findings);
        (along, column) = chooser.Choose();
        times = chooser.TimesAt(along);
    }

    /// <summary>Reads a text file or a workbook.</summary>
    public static DataTable ReadFile(string path, TableOptions options, TableFindings findings) =>
        Read(TextFile.ReadBytes(path, MaxBytes), path, options, findings);

    /// <param name="name">For messages.</param>
    public static DataTable Read(ArraySegment<byte> bytes, string name, TableOptions options, TableFindings findings)
    {
        if (Workbook.Holds(bytes))
            return new TableReader(Workbook.Read(bytes, options, findings), '\t', options, findings).Read();
        string text = TextFile.Decode(bytes, name, MaxBytes);
        return options.Sheet is null ? Read(text, options, findings) : throw findings.Error("this is no workbook, so it has no sheet.");
    }

    public static DataTable Read(string text, TableOptions options, TableFindings findings)
    {
        var (rows, delimiter) = DelimitedText.Cut(text, findings);
        return new TableReader(rows, delimiter, options, findings).Read();
    }

    private DataTable Read()
    {
        var (count, mark) = Survey();
        double[] knots = times is null ? new double[count] : new TimeAxis(body, count, times, findings).Knots(options);
        var values = new double[count];
        int index = 0;
        foreach (var row in body.Rows)
        {
            if (times is null)
                knots[index] = Number(row, along, mark);
            values[index++] = Number(row, column, mark);
        }

        if (times is null && options.Variable == Variable.T)
            UnixTime.Shift(knots, body.First.Line, options, findings);
        int direction = CheckOrder(knots);
        count = DropRepeats(knots, values);
        Array.Resize(ref knots, count);
        Array.Resize(ref values, count);
        if (direction < 0)
        {
            Array.Reverse(knots);
            Array.Reverse(values);
        }

        return new DataTable(options.Variable, knots, values);
    }

    /// <summary>Checks every row, counts them, and finds the decimal mark.</summary>
    private (int Rows, char Mark) Survey()
    {
        var marks = new DecimalMarkFinder(usual: delimiter == ';' ? ',' : '.', findings);
        int count = 0;
        foreach (var row in headers.AlignedRows())
        {
            if (times is null && !marks.Accept(row[along], row.Line))
                throw NoNumber(row, along);
            if (!marks.Accept(row[column], row.Line))
                throw NoNumber(row, column);
            count++;
        }

        return count >= 2 ? (count, options.DecimalMark ?? marks.Decide()) : throw findings.Error(body.First.Line, TableBody.TooFewRows(count));
    }

    private InputException NoNumber(TableRow row, int index)
    {
        string advice = row.Line == body.First.Line && index == along && options.Along is null ? " Name the variable's column with along." : "";
        return findings.Error(
            row.Line, row[index] == "" ? $"column {index + 1} is empty." : $"{Names.Quote(row[index])} in column {index + 1} is not a number.{advice}");
    }

    private double Number(TableRow row, int index, char mark) => SpreadsheetNumber.Read(row[index], mark)
        ?? throw findings.Error(row.Line, $"{Names.Quote(row[index])} does not fit the table's decimal mark, '{mark}'.");

    /// <summary>Gives 1 if the knots rise, and -1 if they fall.</summary>
    private int CheckOrder(double[] knots)
    {
        int direction = knots[^1] < knots[0] && Array.Find(knots, knot => knot != knots[0]) < knots[0] ? -1 : 1;
        for (int index = 1; index < knots.Length; index++)
        {
            if (knots[index].CompareTo(knots[index - 1]) == -direction)
                throw Error(index, $"is not monotone: {Cell(index)} follows {Cell(index - 1)}. It must rise, or fall, down the table.");
        }

        if (knots[^1] == knots[0])
            throw Error(knots.Length - 1, $"is {Cell(0)} in every row. If another column holds the variable, name it with along.");
        return double.IsFinite(knots[^1] - knots[0]) ? direction : throw Error(knots.Length - 1, "spans more than a number can hold.");
    }

    /// <summary>Drops rows that say what the one before them says, and returns how many are left. Two at one knot are a jump.</summary>
    private int DropRepeats(double[] knots, double[] values)
    {
        int kept = 1;
        for (int index = 1; index < knots.Length; index++)
        {
            if (knots[index] == knots[kept - 1] && values[index] == values[kept - 1])
                continue;
            if (kept > 1 && knots[index] == knots[kept - 2])
                throw Error(index, $"is {Cell(index)} for a third value. Two make a jump; for more, save it with more digits.");
            knots[kept] = knots[index];
            values[kept++] = values[index];
        }

        return kept;
    }

    private string Cell(int index) => Names.Printable((times ?? new TimeColumns([along])).TextIn(body.Rows.ElementAt(index)));

    private InputException Error(int index, string cause) =>
        findings.Error(body.Rows.ElementAt(index).Line, $"{headers.Describe(along)} {cause}");
}
