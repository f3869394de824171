namespace SplitLsq.Reports.Pages;

/// <summary>The names of a run's quantities with their units, and two of the units alone, which may be empty.</summary>
internal sealed record AxisLabels(string U = "u", string Outflow = "∫ σ·n", string LengthUnit = "", string TimeUnit = "")
{
    public string Time => With("t", TimeUnit);

    public static string With(string quantity, string? unit) => string.IsNullOrEmpty(unit) ? quantity : $"{quantity} ({unit})";
}

internal sealed record Axis(string Label, bool IsLog = false);

/// <summary>Points that are not finite, or not positive on a logarithmic axis, leave a gap.</summary>
/// <param name="IsReference">Dashed and grey, as for an ideal speed-up.</param>
internal sealed record Series(string Name, double[] X, double[] Y, bool IsReference = false);

/// <summary>A guide y ∝ x^<paramref name="Exponent"/> on logarithmic axes, drawn beside the series whose slope is nearest.</summary>
internal sealed record Slope(string Label, double Exponent);

internal sealed record LineChart(string Caption, Axis X, Axis Y, IReadOnlyList<Series> Series) : Block
{
    public IReadOnlyList<Slope> Slopes { get; init; } = [];

    public override void Write(Html html)
    {
        html.Raw("<figure class=\"lines\"").Attribute("data-x-label", X.Label).Attribute("data-y-label", Y.Label);
        html.Raw(X.IsLog ? " data-x-log" : "").Raw(Y.IsLog ? " data-y-log>" : ">").Element("figcaption", Caption).Raw("<ul class=\"legend\">\n");
        foreach (var series in Series)
        {
            html.Raw(series.IsReference ? "<li class=\"reference\"" : "<li");
            html.Numbers("data-x", series.X).Numbers("data-y", series.Y).Raw(">").Text(series.Name).Raw("</li>\n");
        }

        foreach (var slope in Slopes) html.Raw("<li hidden").Numbers("data-slope", new[] { slope.Exponent }).Raw(">").Text(slope.Label).Raw("</li>\n");
        html.Raw("</ul></figure>");
    }
}
