using System.Globalization;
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
        List<Block> blocks = [new FactStrip([new Fact("Scheme", data.Scheme), .. data.Facts])];
        if (!data.Finished) blocks.Add(new Note($"The run stopped{When(data.History)}, before its end time.", IsWarning: true));
        for (int i = 0; i < Math.Min(data.Warnings.Count, MostWarnings); i++) blocks.Add(new Note(Html.Clip(data.Warnings[i], 500), IsWarning: true));
        if (data.Warnings.Count > MostWarnings) blocks.Add(new Note("The other warnings are in run.log.", IsWarning: true));

        byte[]? frameSet = pictures?.ToBytes();
        if (frameSet is not null) blocks.Add(new PictureViewer(frameSet));
        if (data.Measurements is not null) blocks.AddRange([new Heading($"Norms{When(data.History)}"), Norms(data.Measurements)]);
        blocks.AddRange(HistoryCharts.Of(data));
        if (data.Ranks.Count > 0) blocks.AddRange([new Heading("Timeline"), new TimelineChart(data.Ranks)]);

        Page.Write(path, "run", Html.Clip(data.Title, 300), blocks, frameSet is null ? [] : PictureViewer.Scripts);
    }

    private static string When(IReadOnlyList<StepRecord> history) =>
        history.Count == 0 ? "" : $" at t = {Html.Figure(history[^1].Time)} (step {history[^1].Step.ToString(CultureInfo.InvariantCulture)})";

    private static FactStrip Norms(Measurements measured)
    {
        List<Fact> facts = [Norm("u in L²", measured.UNorm), Norm("σ in L²", measured.FluxNorm), Norm("Error estimate", measured.Estimate)];
        if (measured.Errors is { } errors)
        {
            facts.AddRange([Norm("Error of u in L²", errors.UL2), Norm("Error of u in H¹", errors.UH1)]);
            facts.AddRange([Norm("Error of σ in L²", errors.FluxL2), Norm("Error of div σ in L²", errors.FluxDivergence)]);
        }

        return new FactStrip(facts);
    }

    private static Fact Norm(string label, double value) => new(label, Html.Figure(value));
}
