namespace SplitLsq.Formulas.Data;

/// <summary>The cells of one row, trimmed.</summary>
/// <param name="StartsQuoted">Its first cell stood in quotes, as R writes the names of rows.</param>
internal sealed record TableRow(int Line, string[] Cells, bool StartsQuoted = false)
{
    /// <summary>The index of the first cell that is not empty.</summary>
    public int First { get; } = Array.FindIndex(Cells, cell => cell.Length > 0);

    /// <summary>The count of cells up to the last that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>A spreadsheet's error values, such as #N/A and #REF!, are not comments.</summary>
    public bool IsComment => Cells[First] is (['#' or '%', ..] or ['/', '/', ..] or ['-', '-', ..])
        and not ("#N/A" or ['#', >= 'A' and <= 'Z', .., '!' or '?']);

    public bool StartsWithNumber => SpreadsheetNumber.IsNumber(Cells[First]);

    public bool HasTwoValues => Cells.Where(SpreadsheetNumber.IsNumber).Skip(1).Any();

    /// <summary>Empty beyond the row's ends.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}
