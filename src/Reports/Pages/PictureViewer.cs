namespace SplitLsq.Reports.Pages;

/// <summary>The place where the page's scripts draw the fields.</summary>
/// <param name="FrameSet">In the form that frames.js reads.</param>
internal sealed record PictureViewer(byte[] FrameSet) : Block
{
    public static string[] Scripts => ["frames.js", "colours.js", "raster.js", "picture.js", "curves.js", "surfaces.js", "viewer.js"];

    public override void Write(Html html) =>
        html.Raw(Page.Asset("viewer.html")).Raw("<script type=\"application/octet-stream\" id=\"frameSet\">").Raw(Convert.ToBase64String(FrameSet)).Raw("</script>");
}
