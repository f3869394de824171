using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Parts a table's rows into the headings and the data below them, and tells how a column of the data runs.</summary>
internal sealed class TableBody
{
    private const int MostHeadings = 1000;

    private readonly IEnumerable<TableRow> rows;
    private readonly List<TableRow> headings = [];

    /// <param name="rows">Gone through several times.</param>
    /// <param name="takesTimes">Whether the variable may be written as dates or times.</param>
    public TableBody(IEnumerable<TableRow> rows, bool takesTimes, TableFindings findings)
    {
        this.rows = rows;
        var startsData = FindKindOfRows(takesTimes);
        foreach (var row in rows)
        {
            if (startsData(row))
            {
                First = takesTimes ? FirstOfRun(row) : row;
                return;
            }

            if (headings.Count == MostHeadings)
                throw findings.Error(row.Line, $"no row up to here, {Names.Quote(row[row.First])}, starts with a number or a time.");
            headings.Add(row);
        }

        throw findings.Error(headings.LastOrDefault()?.Line ?? 1, TooFewRows(0));
    }

    /// <summary>The rows above the data, the nearest last.</summary>
    public IReadOnlyList<TableRow> Headings => headings;

    /// <summary>The first row of data.</summary>
    public TableRow First { get; }

    public IEnumerable<TableRow> Rows => rows.Skip(headings.Count).Where(row => !row.IsComment);

    public static string TooFewRows(int count) =>
        $"a table needs at least two rows that start with a number or, for t, a time; this has {count}.";

    /// <summary>Whether a column runs 0, 1, 2, … or 1, 2, 3, … to its end.</summary>
    public bool CountsRows(int column) => First[column] is "0" or "1"
        && Rows.Select((row, count) => WholeNumber(row[column]) - count).All(start => start == First[column][0] - '0');

    public bool HoldsWholeNumbers(int column) => Rows.All(row => WholeNumber(row[column]) is not null);

    /// <summary>Whether a column could be the variable: it rises or falls, and never turns back.</summary>
    public bool IsMonotone(int column)
    {
        double? last = null;
        int direction = 0;
        foreach (var row in Rows)
        {
            if ((SpreadsheetNumber.Read(row[column], '.') ?? SpreadsheetNumber.Read(row[column], ',')) is not { } value)
                return false;
            int step = value.CompareTo(last ?? value);
            if (step * direction < 0)
                return false;
            direction = step == 0 ? direction : step;
            last = value;
        }

        return direction != 0;
    }

    private static long? WholeNumber(string cell) => cell.All(char.IsAsciiDigit) && long.TryParse(cell, out long value) ? value : null;

    /// <summary>A logger's first rows may lack their values. They must not pass for headings, as t = 0 would move.</summary>
    private TableRow FirstOfRun(TableRow row)
    {
        static bool? Form(TableRow row) => TimeStamp.Read(row[row.First])?.HasDate;
        while (row.StartsWithTime && headings is [.., var above] && Form(above) == Form(row) && above.Cells.Length == row.Cells.Length)
        {
            row = above;
            headings.RemoveAt(headings.Count - 1);
        }

        return row;
    }

    /// <summary>Rows of data start with a number, unless more start with a time, or none do: then they start with a label.</summary>
    private Func<TableRow, bool> FindKindOfRows(bool takesTimes)
    {
        bool IsTimed(TableRow row) => takesTimes && !row.IsComment && row.HasTimeAndValue;
        static bool IsLabelled(TableRow row) => !row.IsComment && row.HasTwoValues;
        int numbered = 0, timed = 0, labelled = 0, labelledTimes = 0;
        foreach (var row in rows.Take(MostHeadings + 2).Where(row => !row.IsComment))
        {
            if (row.StartsWithNumber)
                numbered++;
            else if (IsTimed(row) && row.StartsWithTime)
                timed++;
            else if (IsTimed(row))
                labelledTimes++;
            else if (IsLabelled(row))
                labelled++;
        }

        return timed > numbered && timed >= labelled + labelledTimes ? row => IsTimed(row) && row.StartsWithTime
            : numbered >= 2 || labelled + labelledTimes < 2 ? row => row.StartsWithNumber
            : labelledTimes > labelled ? IsTimed
            : IsLabelled;
    }
}
