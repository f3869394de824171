using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>
/// Finds the columns of a table's variable and of its values. The variable is the first column that is not an index. As a
/// variable may count 0, 1, 2 too, a column is passed over only on the word of the headers.
/// </summary>
internal sealed class ColumnChooser(TableBody body, TableHeaders headers, TableOptions options, char delimiter, TableFindings findings)
{
    private const int MostColumnsTried = 16;

    private readonly TableRow first = body.First;

    private string VariableName => options.Variable.ToString().ToLowerInvariant();

    public (int Variable, int Values) Choose()
    {
        headers.AreShifted = HasUnheadedIndex();
        int? chosen = options.Column is null ? null : headers.Find(options.Column);
        int variable = options.Along is null ? FindTimes(chosen) ?? FindVariable(chosen) : headers.Find(options.Along);
        var times = TimesAt(variable);
        int values = chosen ?? Beside(times?.Columns.Min() ?? variable, times?.Last ?? variable);
        if (times is not null && chosen is null && (NamesVariable(values) || IsMarkedOrCounter(values)) && first.Width > values + 1)
            throw findings.Error(HeaderLine, $"{headers.Describe(values)} follows the times, but may not hold the values. Give column.");
        headers.RefuseLostRow(values, options.Column?.Header);
        if (values != variable)
            return (variable, values);

        string place = variable == first.First ? "the first column" : "the first column that is not an index";
        throw findings.Error(HeaderLine, options.Along is not null
            ? $"along and column both name {headers.Describe(values)}."
            : $"{(options.Column?.Header is { } header ? Names.Quote(header) : headers.Describe(values))} is {place}, which holds the variable. "
                + $"Give another column, or name the column of {VariableName} with along.");
    }

    /// <summary>Null unless the variable is t, and the column holds dates or times.</summary>
    public TimeColumns? TimesAt(int column) => options.Variable == Variable.T ? TimeColumns.Around(first, column, delimiter) : null;

    private int HeaderLine => body.Headings is [.., var nearest] ? nearest.Line : first.Line;

    /// <summary>R's write.table leaves out the cell over the names of the rows, as pandas does between spaces.</summary>
    private bool HasUnheadedIndex()
    {
        if (headers.FirstOfShortRow is not { } header || options.Along?.Number == 1)
            return false;
        if (first.StartsQuoted && body.Headings[^1].StartsQuoted && (!first.StartsWithNumber || body.HoldsWholeNumbers(0)))
            return !first.StartsWithNumber || body.IsMonotone(1) || options.Along is not null;

        // Without quotes, the last column may be the one that has no header. Between commas, it may be a decimal fraction.
        bool likely = delimiter != ',' && (first[0] == "1" || delimiter == ' ') && HeaderWords.Names(header, options.Variable)
            && body.CountsRows(0) && body.IsMonotone(1);
        if (likely && options.Along is null)
        {
            findings.Warn(
                HeaderLine,
                $"there is one header too few, so column 1 is taken for row numbers and column 2 for {VariableName}. "
                + "Give along = 2 if that is right, or else along = 1.");
        }

        return likely;
    }

    /// <summary>The first column of dates or times, unless a column of numbers before it could be t.</summary>
    private int? FindTimes(int? values)
    {
        int[] columns = [.. Enumerable.Range(first.First, Math.Min(first.Width - first.First, MostColumnsTried))];
        int times = columns.FirstOrDefault(column => TimesAt(column) is not null, -1);
        bool IsIndex(int column) => IsMarkedOrCounter(column) || (headers.Over(column) is [] && body.CountsRows(column));
        bool HoldsValues(int column) => column == values || (values is null && column == first.First && column + 1 == times);
        bool CouldBeT(int column) => SpreadsheetNumber.IsNumber(first[column])
            && (NamesVariable(column) || (!IsIndex(column) && !HoldsValues(column) && body.IsMonotone(column)));
        return times >= 0 && !columns.TakeWhile(column => column < times).Any(CouldBeT) ? times : null;
    }

    private int FindVariable(int? values)
    {
        int start = first.First, next = start;
        while (next < Math.Min(first.Width - 2, start + MostColumnsTried) && MayBeIndex(next))
        {
            next++;
            if (NamesVariable(next) || headers.AreShifted)
            {
                findings.Notes.Add($"{VariableName} is {headers.Describe(next)}; what comes before it is an index");
                return next;
            }
        }

        if (first.StartsWithNumber && !NamesVariable(start))
            DoubtFirstColumn(Math.Max(next, start + 1), values);
        return start;
    }

    private bool MayBeIndex(int column)
    {
        if (!SpreadsheetNumber.IsNumber(first[column]))
            return !NamesVariable(column);
        if (IsMarkedAsIndex(column))
            return body.HoldsWholeNumbers(column);
        return !NamesVariable(column) && headers.Over(column).Any(HeaderWords.SuggestsCounter) && body.CountsRows(column);
    }

    /// <summary>The first column stays the variable, unless it is as likely that another is meant.</summary>
    /// <param name="next">The column that would hold the variable if the first did not.</param>
    private void DoubtFirstColumn(int next, int? values)
    {
        int start = first.First;
        bool marked = IsMarkedAsIndex(start), counts = body.CountsRows(start);
        if (!counts && !(marked && body.HoldsWholeNumbers(start)))
        {
            WarnOfLaterVariable(start);
            return;
        }

        bool CouldBeVariable(int column) => column != values && first.Width - next >= 2
            && (TimesAt(column) is not null || body.IsMonotone(column));
        int[] others = [.. Enumerable.Range(next, Math.Clamp(first.Width - next, 0, MostColumnsTried))];
        int rival = others.FirstOrDefault(column => NamesVariable(column) && CouldBeVariable(column), -1);
        bool named = rival >= 0;
        if (!named && (marked || headers.Over(start) is []))
            rival = others.Take(marked ? others.Length : 1).FirstOrDefault(CouldBeVariable, -1);

        string doubt = $"{headers.Describe(start)} may be {VariableName}, or only number the rows.";
        string advice = $"Give along = {start + 1} if it is {VariableName}"
            + (rival < 0 ? "." : $", or along = {rival + 1} if that is {headers.Describe(rival)}.");
        if (rival >= 0 && (counts ? marked || named : named))
            throw findings.Error(HeaderLine, $"{doubt} {advice}");
        if (rival >= 0 || (marked && counts))
            findings.Warn(HeaderLine, $"{doubt} It is taken for {VariableName}. {advice}");
    }

    private void WarnOfLaterVariable(int start)
    {
        bool IsCalledSo(int column) =>
            options.Variable == Variable.T ? NamesVariable(column) : headers.Over(column).Contains(VariableName);
        int later = Enumerable.Range(start + 1, Math.Min(first.Width - start - 1, MostColumnsTried))
            .FirstOrDefault(column => IsCalledSo(column) && (TimesAt(column) is not null || body.IsMonotone(column)), -1);
        if (later >= 0)
        {
            findings.Warn(
                HeaderLine,
                $"{headers.Describe(start)} is taken for {VariableName}, though {headers.Describe(later)} may be meant. "
                + $"Give along = {start + 1} or along = {later + 1}.");
        }
    }

    /// <summary>The next column to the right, or else the one to the left.</summary>
    private int Beside(int variable, int itsLast)
    {
        int column = itsLast + 1;
        while (column + 1 < first.Cells.Length && headers.IsSpacer(column))
            column++;
        bool isLast = column >= first.Width && headers.IsSpacer(column);
        return isLast && variable > first.First && !IsMarkedAsIndex(variable - 1) ? variable - 1 : column;
    }

    private bool IsMarkedAsIndex(int column) => headers.Over(column) is { Length: > 0 } names && names.All(HeaderWords.MarksIndex);

    private bool IsMarkedOrCounter(int column) =>
        (IsMarkedAsIndex(column) || headers.Over(column).Any(HeaderWords.SuggestsCounter)) && body.HoldsWholeNumbers(column);

    private bool NamesVariable(int column) => headers.Over(column).Any(header => HeaderWords.Names(header, options.Variable));
}
