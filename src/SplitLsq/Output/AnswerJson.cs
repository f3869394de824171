using System.Text.Json;
using SplitLsq.Reports;
using SplitLsq.Runs;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Output;

/// <summary>The answers at one time, as summary.json holds them for the end and for each output time.</summary>
internal static class AnswerJson
{
    /// <summary>An entry of "times".</summary>
    public static JsonElement Entry(RunPlan plan, double time, StepRecord record, Extremes range) => JsonElement.Parse(JsonWriting.Document(json =>
    {
        json.WriteStartObject();
        json.WriteReal("time", time);
        Write(json, plan, record, range);
        json.WriteEndObject();
    }));

    public static void Write(Utf8JsonWriter json, RunPlan plan, StepRecord record, Extremes range)
    {
        json.WriteStartObject("probes");
        foreach (var (name, value) in plan.ProbeNames.Zip(record.Probes))
        {
            json.WriteStartObject(name);
            json.WriteReal("u", value.U);
            json.WriteReals("flux", value.Flux);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteRecord("outflow", plan.BoundaryNames.Select((name, i) => new NamedNumber(name, record.Outflow[i])));
        json.WriteStartObject("range");
        json.WriteReal("min", range.Now.Low);
        json.WriteReal("max", range.Now.High);
        json.WriteReals("min_at", range.LowAt);
        json.WriteReals("max_at", range.HighAt);
        json.WriteReal("lowest", range.Ever.Low);
        json.WriteReal("highest", range.Ever.High);
        json.WriteEndObject();
        WriteGroups(json, "regions", plan.RegionNames, record.Regions);
        WriteGroups(json, "boundaries", plan.UBoundaryNames, record.Boundaries);
    }

    private static void WriteGroups(Utf8JsonWriter json, string key, string[] names, GroupValues[] groups)
    {
        json.WriteStartObject(key);
        foreach (var (name, group) in names.Zip(groups))
            json.WriteRecord(name, new("measure", group.Measure), new("mean", group.Mean), new("min", group.Min), new("max", group.Max));
        json.WriteEndObject();
    }
}
