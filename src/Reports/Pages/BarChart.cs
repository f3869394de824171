namespace SplitLsq.Reports.Pages;

/// <summary>The markup that stacked bars and timelines share: rows of coloured stretches along one axis.</summary>
internal static class BarChart
{
    /// <param name="rows">Their values are triples: part, start and end. Later stretches cover earlier ones.</param>
    public static void Write(Html html, string kind, string caption, string unit, IReadOnlyList<string> parts, IReadOnlyList<Bar> rows)
    {
        html.Raw("<figure").Attribute("class", kind).Attribute("data-unit", unit).Raw(">").Element("figcaption", caption).Raw("<ul class=\"legend\">");
        foreach (string part in parts) html.Element("li", part);
        html.Raw("</ul><ol hidden>\n");
        foreach (var row in rows) html.Raw("<li").Numbers("data-stretches", row.Values).Raw(">").Text(row.Label).Raw("</li>\n");
        html.Raw("</ol></figure>");
    }
}
