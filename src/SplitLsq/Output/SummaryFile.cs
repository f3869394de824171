using System.Text.Json;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Reports;
using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Output;

/// <summary>summary.json. Scripts read it, so a key may be added but never renamed or removed.</summary>
internal static class SummaryFile
{
    public const string Name = "summary.json";

    private const int Format = 1;
    private const double Megabyte = 1e6;

    public static byte[] ToJson(RunSummary summary) => JsonWriting.Document(json =>
    {
        json.WriteStartObject();
        WriteCase(json, summary);
        WriteRanks(json, summary);
        if (summary.Goal is { } goal) GoalOutput.WriteJson(json, goal);
        WriteResults(json, summary);
        json.WriteElements("times", summary.Times);
        WriteCosts(json, summary);
        json.WriteStartArray("warnings");
        foreach (string warning in summary.Warnings) json.WriteStringValue(warning);
        json.WriteEndArray();
        json.WriteEndObject();
    });

    /// <summary>The last step of the finished run in a folder, or null if there is none.</summary>
    public static int? FinishedStep(string folder)
    {
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path)) return null;
        try
        {
            using var file = File.OpenRead(path);
            using var summary = JsonDocument.Parse(file);
            return summary.RootElement.GetProperty("finished").GetBoolean() ? summary.RootElement.GetProperty("steps").GetInt32() : null;
        }
        catch (Exception exception) when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    private static void WriteCase(Utf8JsonWriter json, RunSummary summary)
    {
        var (problem, mesh) = (summary.Plan.Problem, summary.Plan.Mesh.Summary);
        json.WriteNumber("format", Format);
        json.WriteString("title", summary.Plan.Case.Title);
        json.WriteString("scheme", problem.Scheme);
        if (problem.Only is { } half) json.WriteString("only", half.Word());
        json.WriteBoolean("finished", summary.Finished);
        json.WriteReal("time", summary.Last.Time);
        json.WriteNumber("steps", summary.Last.Step);
        json.WriteReal("substeps", summary.Totals.Progress.Substeps);
        json.WriteReal("rejected", summary.Totals.Progress.Rejected);
        json.WriteReal("time_error", summary.Totals.Progress.TimeError);
        json.WriteNumber("first_step", summary.FirstStep);
        json.WriteRecord("mesh", new("dimension", mesh.Dimension), new("cells", mesh.Cells), new("measure", summary.Measure));
        json.WriteStartObject("elements");
        json.WriteNumber("u", problem.Degree);
        json.WriteNumber("flux", problem.FluxDegree());
        json.WriteString("flux_family", problem.FluxWord());
        json.WriteEndObject();
        json.WriteRecord("unknowns", new("u", summary.UUnknowns), new("flux", summary.FluxUnknowns));
    }

    private static void WriteRanks(Utf8JsonWriter json, RunSummary summary)
    {
        json.WriteStartObject("ranks");
        json.WriteNumber("total", summary.Plan.Ranks);
        json.WriteNumber("u", summary.Plan.URanks);
        json.WriteNumber("flux", summary.Plan.FluxRanks);
        json.WriteString("layout", summary.Plan.LayoutName);
        json.WriteString("mpi", MpiRuntime.Version);
        json.WriteString("partitioner", Partitioner.Name);
        json.WriteNumber("nodes", summary.Cluster.Nodes.Count);
        json.WriteNumber("cores", summary.Cluster.Cores);
        json.WriteBoolean("oversubscribed", summary.Cluster.IsOversubscribed);
        json.WriteEndObject();
    }

    private static void WriteResults(Utf8JsonWriter json, RunSummary summary)
    {
        var (measured, last, balance) = (summary.Measurements, summary.Last, summary.Last.Balance);
        json.WriteRecord("norms", new("u_l2", measured.UNorm), new("flux_l2", measured.FluxNorm));
        if (measured.Errors is { } errors)
            json.WriteRecord("errors", new("u_l2", errors.UL2), new("u_h1", errors.UH1), new("flux_l2", errors.FluxL2), new("flux_div", errors.FluxDivergence));
        json.WriteReal("estimate", measured.Estimate);
        json.WriteReal("estimate_share", measured.EstimateShare);
        json.WriteReal("imbalance_share", summary.Totals.ImbalanceShare);

        AnswerJson.Write(json, summary.Plan, last, summary.Range);
        json.WriteRecord(
            "balance",
            new("stored", balance.Stored), new("source", balance.Source), new("outflow", balance.Outflow), new("convected", balance.Convected), new("imbalance", balance.Imbalance));
    }

    private static void WriteCosts(Utf8JsonWriter json, RunSummary summary)
    {
        json.WriteStartObject("iterations");
        json.WriteRecord("u", new("mean", summary.UIterations.Mean), new("max", summary.UIterations.Max));
        json.WriteRecord("flux", new("mean", summary.FluxIterations.Mean), new("max", summary.FluxIterations.Max));
        json.WriteRecord("nonlinear", new("mean", summary.NonlinearIterations.Mean), new("max", summary.NonlinearIterations.Max));
        json.WriteEndObject();

        var (u, flux, all) = (summary.UGroup, summary.FluxGroup, RankUsage.Mean(summary.Usage, 0, summary.Plan.Ranks));
        json.WriteRecord(
            "seconds",
            [
                new("total", summary.TotalSeconds), new("setup", summary.SetupSeconds), new("steps", Math.Max(u.Total, flux.Total)),
                new("u", u.U), new("flux", flux.Flux), new("u_idle", u.Idle), new("flux_idle", flux.Idle), new("output", u.Output), .. TimeSplit(all),
            ]);
        json.WriteRecord("peak_memory_mb", new("largest_rank", summary.PeakBytes.Max() / Megabyte), new("sum", summary.PeakBytes.Sum() / Megabyte));
        json.WriteObjects("per_rank", Enumerable.Range(0, summary.Plan.Ranks), rank =>
        {
            var usage = summary.Usage[rank];
            json.WriteNumber("rank", rank);
            json.WriteString("group", summary.Plan.GroupOf(rank));
            json.WriteRecord("seconds", [new("u", usage.U), new("flux", usage.Flux), new("output", usage.Output), .. TimeSplit(usage)]);
            json.WriteReal("reductions", usage.Reductions);
            json.WriteReal("messages", usage.Messages);
            json.WriteReal("bytes", usage.Bytes);
            json.WriteReal("peak_memory_mb", summary.PeakBytes[rank] / Megabyte);
        });
        if (summary.Advice is { } advice) json.WriteString("advice", advice);
    }

    private static NamedNumber[] TimeSplit(RankUsage usage) =>
        [new("compute", usage.Compute), new("halo", usage.Halo), new("reduction", usage.Reduction), new("transfer", usage.Transfer), new("idle", usage.Idle)];
}
