namespace SplitLsq.Reports.Pages;

/// <summary>The place where the page's scripts draw the fields.</summary>
/// <param name="Frames">With <paramref name="Closing"/>, in the form that frames.js reads.</param>
internal sealed record PictureViewer(byte[] Frames, byte[]? Closing, AxisLabels Labels) : Block
{
    public static string[] Scripts =>
        ["frames.js", "revolution.js", "colours.js", "raster.js", "picture.js", "curves.js", "surfaces.js", "groups.js", "viewer.js"];

    public bool IsSteady { get; init; }

    public bool IsAxisymmetric { get; init; }

    public bool HasFlux { get; init; } = true;

    public override void Write(Html html)
    {
        html.Raw(Page.Asset("viewer.html")).Raw("<script type=\"application/octet-stream\" id=\"frames\"");
        html.Attribute("data-u", Labels.U).Attribute("data-length", Labels.LengthUnit).Attribute("data-time", Labels.TimeUnit);
        html.Raw(HasFlux ? "" : " data-only-u").Raw(IsSteady ? " data-steady" : "").Raw(IsAxisymmetric ? " data-axisymmetric>" : ">");
        html.Raw(Convert.ToBase64String(Frames)).Raw("</script>");
        html.Raw("<script type=\"application/octet-stream\" id=\"closing\">").Raw(Convert.ToBase64String(Closing ?? [])).Raw("</script>");
    }
}

/// <summary>The place of a picture in which each piece has the colour of a number, such as its rank or its label.</summary>
/// <param name="Id">What the scripts know it by.</param>
/// <param name="Legend">The names of the numbers from 1 on, unless the scripts know them.</param>
internal sealed record MapFigure(string Id, string Caption, IReadOnlyList<string> Legend) : Block
{
    private const int MostNames = 30;

    public override void Write(Html html)
    {
        html.Raw("<figure class=\"half\"").Attribute("id", Id).Raw(">").Element("figcaption", Caption).Raw("<ul class=\"legend\">");
        foreach (string name in Legend.Take(MostNames)) html.Element("li", Html.Clip(name, 80));
        html.Raw("</ul>").Raw(Legend.Count > MostNames ? "<p class=\"hint\">The other groups repeat these colours.</p>" : "")
            .Raw("</figure>");
    }
}
