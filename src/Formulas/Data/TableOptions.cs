namespace SplitLsq.Formulas.Data;

/// <summary>What a case says about a table. Whatever is null is found from the file.</summary>
internal sealed record TableOptions(Variable Variable)
{
    /// <summary>The column of the variable.</summary>
    public TableColumn? Along { get; init; }

    /// <summary>The column of the values.</summary>
    public TableColumn? Column { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>In a workbook, by name or number.</summary>
    public TableColumn? Sheet { get; init; }

    /// <summary>One of <see cref="TimeAxis.OrderWords"/>.</summary>
    public string? DateOrder { get; init; }

    /// <summary>The date, time or number that is t = 0.</summary>
    public string? Start { get; init; }

    /// <summary>Gives the time at which the run ends, if it has one.</summary>
    public Func<double?>? End { get; init; }
}
