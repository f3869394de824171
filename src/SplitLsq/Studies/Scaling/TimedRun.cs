using System.Text.Json;
using SplitLsq.Input;
using SplitLsq.Output;

namespace SplitLsq.Studies.Scaling;

/// <summary>The ranks of a run, and how they were grouped.</summary>
/// <param name="URanks">As many as <paramref name="Ranks"/> in the shared layout.</param>
internal sealed record Grouping(int Ranks, int URanks)
{
    public string Layout => URanks < Ranks ? "split" : "shared";

    /// <summary>Such as "split 1+3".</summary>
    public string Name => URanks < Ranks ? $"split {URanks}+{Ranks - URanks}" : Layout;
}

/// <summary>What a scaling study takes from the summary of a finished run.</summary>
/// <param name="Method">The scheme, elements and steps, in words. Only runs that agree in them can be compared.</param>
/// <param name="Parts">The seconds for each of <see cref="PartNames"/>.</param>
internal sealed record TimedRun(string Title, string Method, long Cells, Grouping Grouping, bool IsOversubscribed, double Seconds, double[] Parts, string[] Warnings)
{
    public static IReadOnlyList<string> PartNames { get; } = ["setup", "compute", "halo", "reduction", "transfer", "idle"];

    /// <summary>Reads the summary in a run's output folder.</summary>
    public static TimedRun Read(string folder)
    {
        string path = Path.Combine(folder, SummaryFile.Name);
        if (!File.Exists(path))
            throw new InputException(Directory.Exists(folder) ? $"{folder} has no {SummaryFile.Name}, so it is not the output folder of a finished run." : $"{folder} is not a folder.");
        try
        {
            using var file = File.OpenRead(path);
            using var summary = JsonDocument.Parse(file);
            return From(summary.RootElement, folder);
        }
        catch (Exception exception) when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is damaged, or was not written by a run.");
        }
    }

    private static TimedRun From(JsonElement summary, string folder)
    {
        JsonElement At(string key) => key.Split('.').Aggregate(summary, (parent, name) => parent.GetProperty(name));
        string Text(JsonElement value) => value.GetString() ?? throw new FormatException();
        int Count(string key) => At(key).GetInt32() is > 0 and int count ? count : throw new FormatException();
        double Seconds(string part) => At($"seconds.{part}").GetDouble() is >= 0 and < double.PositiveInfinity and double seconds ? seconds : throw new FormatException();

        if (!At("finished").GetBoolean()) throw new InputException($"The run in {folder} stopped at step {At("steps").GetInt32()}, before its end. Leave it out.");
        if (At("first_step").GetInt32() is > 0 and int first) throw new InputException($"The run in {folder} resumed from step {first}, so its time covers only a part of the work. Leave it out.");
        return new TimedRun(
            Text(At("title")),
            FormattableString.Invariant($"{Names.Printable(Text(At("scheme")))}, degree {Count("elements.u")}, index {At("elements.flux").GetInt32()}, {Count("steps")} steps"),
            At("mesh.cells").GetInt64(),
            new Grouping(Count("ranks.total"), Count("ranks.u")),
            At("ranks.oversubscribed").GetBoolean(),
            Seconds("total"),
            [.. PartNames.Select(Seconds)],
            [.. At("warnings").EnumerateArray().Select(Text)]);
    }
}
