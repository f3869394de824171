using System.Text.Json;
using SplitLsq.Reports;

namespace SplitLsq.Studies.Sweep;

/// <summary>The numbers of a run's summary that a sweep compares.</summary>
internal static class Answers
{
    // A star stands for each of the user's names.
    private static readonly string[] Paths =
        ["goal.value", "range.min", "range.max", "regions.*.mean", "outflow.*", "probes.*.u", "errors.u_l2", "norms.u_l2", "time_error"];

    /// <summary>Those that the summary has, under their paths. A dot in a user's name becomes _, as it would start a level.</summary>
    public static NamedNumber[] In(JsonElement summary) => [.. Paths.SelectMany(path => Follow(summary, path.Split('.'), ""))];

    private static IEnumerable<NamedNumber> Follow(JsonElement node, string[] path, string passed) => (path, node.ValueKind) switch
    {
        ([], JsonValueKind.Number) => [new(passed[1..], node.GetDouble())],
        ([var key, .. var rest], JsonValueKind.Object) => node.EnumerateObject()
            .Where(member => key == "*" || member.Name == key)
            .SelectMany(member => Follow(member.Value, rest, $"{passed}.{member.Name.Replace('.', '_')}")),
        _ => [],
    };
}
