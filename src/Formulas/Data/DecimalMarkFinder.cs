namespace SplitLsq.Formulas.Data;

/// <summary>Finds a table's decimal mark from its numbers, seen one at a time.</summary>
/// <param name="usual">The mark that goes with the table's delimiter.</param>
internal sealed class DecimalMarkFinder(char usual, TableFindings findings)
{
    private char? certain;
    private (string Text, int Line)? unclear;
    private bool sawUnusual;

    /// <summary>False for a cell that is a number with neither mark.</summary>
    public bool Accept(string cell, int line)
    {
        if (certain is not null)
            return SpreadsheetNumber.IsNumber(cell);
        double? withPoint = SpreadsheetNumber.Read(cell, '.'), withComma = SpreadsheetNumber.Read(cell, ',');
        if (withPoint is null || withComma is null)
            certain = withPoint is null ? ',' : '.';
        else if (withPoint != withComma)
            unclear ??= (cell, line);
        sawUnusual |= cell.Contains(usual == ',' ? '.' : ',');
        return (withPoint ?? withComma) is not null;
    }

    /// <summary>If every mark has three digits after it, only the usual one is trusted.</summary>
    public char Decide() =>
        certain ?? (sawUnusual && unclear is var (text, line) ? throw findings.Error(line, SpreadsheetNumber.Ambiguity(text)) : usual);
}
