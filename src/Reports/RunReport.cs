using SplitLsq.Reports.Pages;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports;

/// <summary>report.html. Every part has a limit, and together they keep the page under 5 MB.</summary>
internal static class RunReport
{
    private const int MostWarnings = 20;

    /// <summary>Called on rank 0 only.</summary>
    /// <param name="pictures">Null when the run keeps no fields.</param>
    public static void Write(string path, RunReportData data, Pictures? pictures)
    {
        List<Block> blocks = [.. data.Warnings.Take(MostWarnings).Select(warning => new Note(Html.Clip(warning, 500), IsWarning: true))];
        if (data.Warnings.Count > MostWarnings) blocks.Add(new Note("The other warnings are in run.log.", IsWarning: true));
        blocks.AddRange(data.Answers);

        byte[]? frames = pictures?.ToBytes(), closing = pictures?.Closing;
        bool isSteady = data.History is null;
        if (frames is not null)
            blocks.Add(new PictureViewer(frames, closing, data.Labels) { IsSteady = isSteady, IsAxisymmetric = data.IsAxisymmetric, HasFlux = data.Only is null });
        blocks.AddRange(data.Refinement);
        if (data.Lines.Count > 0) blocks.AddRange([new Heading("Along the lines"), .. data.Lines]);
        blocks.AddRange(data.History?.OfAnswers(data.Labels, data.Only) ?? []);

        blocks.AddRange([new Heading("The problem"), .. closing is null ? [] : GroupMaps(data), .. data.Problem]);

        blocks.AddRange([new Heading("The run"), new FactStrip(data.Facts), Norms(data.Measurements)]);
        if (frames is not null && data.GroupSizes.U > 1) blocks.Add(new MapFigure("u-ranks", "Ranks that solve u", []));
        if (frames is not null && data.Only is null && data.GroupSizes.Flux > 1) blocks.Add(new MapFigure("flux-ranks", "Ranks that solve σ", []));
        if (data.History is { } history) blocks.Add(history.OfIterations(data.Labels));
        if (data.Ranks.Count > 0) blocks.Add(new TimelineChart(data.Ranks));

        Page.Write(path, "run", Html.Clip(data.Title, 300), blocks, frames is null ? [] : PictureViewer.Scripts);
    }

    // One view of a solid would hide its inner regions, and half of its faces.
    private static IEnumerable<Block> GroupMaps(RunReportData data)
    {
        bool hasRegions = data.CellLabels.Count > 0, hasBoundaries = data.FaceLabels.Count > 0;
        if (hasRegions) yield return new MapFigure("regions", "Regions", data.CellLabels);
        if (hasRegions && data.IsSolid) yield return new MapFigure("regions-cut", "Regions on the cut", data.CellLabels);
        if (hasBoundaries) yield return new MapFigure("boundaries", "Boundaries", data.FaceLabels);
        if (hasBoundaries && data.IsSolid)
            yield return new MapFigure("boundaries-behind", "Boundaries from the other side", data.FaceLabels);
    }

    private static FactStrip Norms(Measurements measured)
    {
        (string Label, double? Value)[] norms =
        [
            ("u in L²", measured.UNorm), ("σ in L²", measured.FluxNorm), ("Error estimate", measured.Estimate),
            ("Error of u in L²", measured.Errors?.UL2), ("Error of u in H¹", measured.Errors?.UH1),
            ("Error of σ in L²", measured.Errors?.FluxL2), ("Error of div σ in L²", measured.Errors?.FluxDivergence),
        ];
        return new FactStrip([.. norms.Where(norm => norm.Value >= 0).Select(norm => new Fact(norm.Label, Html.Figure(norm.Value!.Value)))]);
    }
}
