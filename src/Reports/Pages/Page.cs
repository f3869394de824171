using System.Text;

namespace SplitLsq.Reports.Pages;

/// <summary>A part of a page. Its text is always shown as text.</summary>
internal abstract record Block
{
    public abstract void Write(Html html);
}

/// <summary>One HTML file that holds its own style and scripts, and that the browser forbids to fetch anything.</summary>
internal static class Page
{
    /// <param name="kind">What the page is, shown above its title.</param>
    /// <param name="scripts">The assets that it needs beside those for charts.</param>
    public static void Write(string path, string kind, string title, IEnumerable<Block> blocks, string[] scripts)
    {
        var html = new Html().Raw("""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">

            """);
        html.Element("title", title).Raw("\n<style>\n").Raw(Asset("page.css")).Raw("</style>\n</head>\n<body>\n<main>\n");
        html.Raw("<header>").Element("p", "splitlsq " + kind).Element("h1", title).Raw("</header>\n");
        html.Raw("<noscript><p class=\"warning\">The pictures and charts need JavaScript.</p></noscript>\n");
        foreach (var block in blocks)
        {
            block.Write(html);
            html.Raw("\n");
        }

        html.Raw("</main>\n");
        foreach (string script in (string[])["common.js", "line-chart.js", "bar-chart.js", .. scripts]) html.Raw("<script>\n").Raw(Asset(script)).Raw("</script>\n");
        AtomicFile.Write(path, Encoding.UTF8.GetBytes(html.Raw("</body>\n</html>\n").ToString()));
    }

    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
