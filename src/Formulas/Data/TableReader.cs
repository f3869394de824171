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

    private TableReader(IEnumerable<TableRow> rows, char delimiter, TableOptions options, TableFindings findings)
    {
        this.options = options;
        this.findings = findings;
        this.delimiter = delimiter;
        body = new TableBody(rows, findings);
        headers = new TableHeaders(body, delimiter, findings);
        (along, column) = new ColumnChooser(body, headers, options, delimiter, findings).Choose();
    }

    public static DataTable Read(string text, TableOptions options, TableFindings findings)
    {
        var (rows, delimiter) = DelimitedText.Cut(text, findings);
        return new TableReader(rows, delimiter, options, findings).Read();
    }

    private DataTable Read()
    {
        var (count, mark) = Survey();
        double[] knots = new double[count], values = new double[count];
        int index = 0;
        foreach (var row in body.Rows)
        {
            knots[index] = Number(row, along, mark);
            values[index++] = Number(row, column, mark);
        }

        if (CheckOrder(knots) < 0)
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
            if (!marks.Accept(row[along], row.Line))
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
        InputException Error(int index, string cause) => findings.Error(body.Rows.ElementAt(index).Line, $"{headers.Describe(along)} {cause}");
        int direction = knots[^1] < knots[0] && knots[1] < knots[0] ? -1 : 1;
        for (int index = 1; index < knots.Length; index++)
        {
            if (knots[index].CompareTo(knots[index - 1]) != direction)
            {
                string[] cells = [.. body.Rows.Skip(index - 1).Take(2).Select(row => Names.Printable(row[along]))];
                throw Error(index, $"is not monotone: {cells[1]} follows {cells[0]}. It must rise, or fall, in every row.");
            }
        }

        return double.IsFinite(knots[^1] - knots[0]) ? direction : throw Error(knots.Length - 1, "spans more than a number can hold.");
    }
}
