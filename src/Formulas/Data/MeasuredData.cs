namespace SplitLsq.Formulas.Data;

/// <summary>Numbers from a file, as a function of some variables. Beyond their range the nearest value holds.</summary>
internal abstract class MeasuredData(AxisRange[] ranges) : ExternalFunction
{
    /// <summary>One for each argument.</summary>
    public AxisRange[] Ranges { get; } = ranges;

    public Formula AsFormula() => Formula.Call(this, Array.ConvertAll(Ranges, range => Formula.Of(range.Variable)));

    /// <summary>Says how this process has left the data's range so far, or is null when it has not.</summary>
    public string? Departure() =>
        string.Join("; ", Ranges.Select(range => range.Departure()).OfType<string>()) is { Length: > 0 } text ? text : null;
}
