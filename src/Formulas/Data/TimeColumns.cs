namespace SplitLsq.Formulas.Data;

/// <summary>The columns that hold a row's time: one, or a date and a time side by side, and perhaps AM or a zone.</summary>
/// <param name="Columns">In the order in which their cells make one text.</param>
internal sealed record TimeColumns(int[] Columns)
{
    public int Last => Columns.Max();

    /// <summary>Those of which a column is one, or null if it holds no time.</summary>
    public static TimeColumns? Around(TableRow row, int column, char delimiter)
    {
        bool IsDate(int at) => TimeStamp.Read(row[at]) is { Seconds: null };
        bool IsClock(int at) => TimeStamp.Read(row[at]) is { HasDate: false };
        if (!TimeStamp.IsTime(row[column]))
            return null;
        int[] columns = IsDate(column) && IsClock(column + 1) ? [column, column + 1]
            : IsDate(column) && IsClock(column - 1) ? [column, column - 1]
            : IsClock(column) && IsDate(column - 1) ? [column - 1, column]
            : IsClock(column) && IsDate(column + 1) ? [column + 1, column]
            : [column];

        // Between other delimiters, +0100 is a value.
        string next = row[columns[^1] + 1];
        bool belongs = next.Length > 0 && (char.IsLetter(next[0]) || (delimiter == ' ' && next.Length > 4))
            && TimeStamp.IsTime($"{row[columns[^1]]} {next}");
        return new TimeColumns(belongs ? [.. columns, columns[^1] + 1] : columns);
    }

    public string TextIn(TableRow row) => Columns is [int only] ? row[only] : string.Join(' ', Columns.Select(at => row[at])).Trim();
}
