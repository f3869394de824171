namespace SplitLsq.Reports.Pages;

/// <summary>The place where the page's scripts draw the fields.</summary>
/// <param name="Album">In the form that album.js reads.</param>
internal sealed record PictureViewer(byte[] Album) : Block
{
    public static string[] Scripts => ["album.js", "colours.js", "raster.js", "picture.js", "curves.js", "surfaces.js", "viewer.js"];

    public override void Write(Html html) =>
        html.Raw(Page.Asset("viewer.html")).Raw("<script type=\"application/octet-stream\" id=\"album\">").Raw(Convert.ToBase64String(Album)).Raw("</script>");
}
