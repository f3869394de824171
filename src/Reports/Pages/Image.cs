namespace SplitLsq.Reports.Pages;

/// <summary>A picture that was drawn beforehand.</summary>
internal sealed record Image(string Caption, byte[] Png, string Hint) : Block
{
    public override void Write(Html html)
    {
        html.Raw("<figure>").Element("figcaption", Caption).Raw("<img").Attribute("alt", Caption);
        html.Raw(" src=\"data:image/png;base64,").Raw(Convert.ToBase64String(Png)).Raw("\">");
        html.Raw("<p class=\"hint\">").Text(Hint).Raw("</p></figure>");
    }
}
