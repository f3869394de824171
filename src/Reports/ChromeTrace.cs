using System.Text.Json;
using SplitLsq.Platform;

namespace SplitLsq.Reports;

/// <summary>Timelines in the Trace Event Format, which Perfetto and chrome://tracing open: a process per group, a thread per rank.</summary>
internal static class ChromeTrace
{
    public static void Write(string path, IReadOnlyList<RankTimeline> ranks)
    {
        using var file = File.Create(path);
        using var json = new Utf8JsonWriter(file);
        json.WriteStartObject();
        json.WriteString("displayTimeUnit", "ms");
        json.WriteStartArray("traceEvents");
        var groups = new List<string>();
        foreach (var rank in ranks)
        {
            bool isNew = !groups.Contains(rank.Group);
            if (isNew) groups.Add(rank.Group);
            int process = groups.IndexOf(rank.Group) + 1;
            if (isNew) Name("process_name", $"{rank.Group} group");
            Name("thread_name", FormattableString.Invariant($"rank {rank.Rank}"));

            // Viewers nest events by their order, so one that encloses others must come first.
            foreach (var interval in rank.Intervals.OrderBy(interval => interval.Start).ThenByDescending(interval => interval.End))
            {
                Begin(RankTimeline.NameOf(interval.Activity), "X");
                json.WriteNumber("ts", Microseconds(interval.Start));
                json.WriteNumber("dur", Microseconds(interval.End) - Microseconds(interval.Start));
                json.WriteEndObject();
                if (json.BytesPending > 1 << 16) json.Flush();
            }

            void Begin(string name, string phase)
            {
                json.WriteStartObject();
                json.WriteString("name", name);
                json.WriteString("ph", phase);
                json.WriteNumber("pid", process);
                json.WriteNumber("tid", rank.Rank);
            }

            void Name(string kind, string name)
            {
                Begin(kind, "M");
                json.WriteStartObject("args");
                json.WriteString("name", name);
                json.WriteEndObject();
                json.WriteEndObject();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        Host.Current.CheckWritten(file);
    }

    // A decimal keeps start plus duration exact, so rounding never pushes an event out of the one around it.
    private static decimal Microseconds(double seconds) => Math.Round((decimal)seconds * 1_000_000, 1);
}
