namespace SplitLsq.Reports.Pages;

/// <param name="Values">One for each of the chart's parts; none is negative.</param>
internal sealed record Bar(string Label, double[] Values);

/// <summary>Horizontal bars, each split into the same parts.</summary>
/// <param name="Unit">The label of the axis.</param>
internal sealed record StackedBars(string Caption, string Unit, IReadOnlyList<string> Parts, IReadOnlyList<Bar> Bars) : Block
{
    public override void Write(Html html) => BarChart.Write(html, "bars", Caption, Unit, Parts, [.. Bars.Select(Stack)]);

    private static Bar Stack(Bar bar)
    {
        var stretches = new List<double>();
        double end = 0;
        for (int part = 0; part < bar.Values.Length; part++) stretches.AddRange([part, end, end += bar.Values[part]]);
        return new Bar(bar.Label, [.. stretches]);
    }
}
