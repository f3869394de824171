namespace SplitLsq.Reports.Pages;

internal sealed record Heading(string Text) : Block
{
    public override void Write(Html html) => html.Element("h2", Text);
}

/// <summary>A paragraph.</summary>
internal sealed record Note(string Text, bool IsWarning = false) : Block
{
    public override void Write(Html html) => html.Raw(IsWarning ? "<p class=\"warning\">" : "<p class=\"note\">").Text(Text).Raw("</p>");
}

/// <summary>A strip of labelled figures.</summary>
internal sealed record FactStrip(IReadOnlyList<Fact> Facts) : Block
{
    public override void Write(Html html)
    {
        html.Raw("<dl class=\"facts\">");
        foreach (var fact in Facts) html.Raw("<div>").Element("dt", fact.Label).Element("dd", fact.Value).Raw("</div>");
        html.Raw("</dl>");
    }
}

/// <param name="IsMarked">Highlights the row; the table's caption or a note should say why.</param>
internal sealed record TableRow(IReadOnlyList<string> Cells, bool IsMarked = false);

/// <param name="TextColumns">How many columns, from the left, hold words. The others hold numbers and align right.</param>
internal sealed record Table(string Caption, IReadOnlyList<string> Columns, IReadOnlyList<TableRow> Rows, int TextColumns = 1) : Block
{
    /// <summary>More classes of page.css.</summary>
    public string Style { get; init; } = "";

    public string? Footnote { get; init; }

    public override void Write(Html html)
    {
        html.Raw("<figure").Attribute("class", $"table {Style}".TrimEnd()).Raw(">").Element("figcaption", Caption)
            .Raw("<table><thead><tr>");
        WriteCells(html, "th", Columns);
        html.Raw("</thead><tbody>\n");
        foreach (var row in Rows) WriteCells(html.Raw(row.IsMarked ? "<tr class=\"marked\">" : "<tr>"), "td", row.Cells);
        html.Raw("</tbody></table>");
        if (Footnote is not null) html.Raw("<p class=\"hint\">").Text(Footnote).Raw("</p>");
        html.Raw("</figure>");
    }

    private void WriteCells(Html html, string tag, IReadOnlyList<string> cells)
    {
        for (int i = 0; i < cells.Count; i++) html.Raw(i < TextColumns ? $"<{tag} class=\"text\">" : $"<{tag}>").Text(cells[i]).Raw($"</{tag}>");
        html.Raw("</tr>\n");
    }
}
