namespace SplitLsq.Formulas.Data;

/// <summary>What a case says about a table. Whatever is null is found from the file.</summary>
internal sealed record TableOptions(Variable Variable)
{
    /// <summary>The column of the variable.</summary>
    public TableColumn? Along { get; init; }

    /// <summary>The column of the values.</summary>
    public TableColumn? Column { get; init; }

    public char? DecimalMark { get; init; }
}
