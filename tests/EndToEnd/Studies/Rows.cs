using System.Text.Json;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Studies;

/// <summary>Reads what a study prints with --json.</summary>
internal static class Rows
{
    public static JsonElement[] JsonRows(this Outcome outcome) => [.. JsonElement.Parse(outcome.Output).EnumerateArray()];

    /// <summary>A number such as "orders.u_l2"; NaN for null.</summary>
    public static double Number(this JsonElement row, string path) =>
        path.Split('.').Aggregate(row, (parent, key) => parent.GetProperty(key)) is { ValueKind: not JsonValueKind.Null } value ? value.GetDouble() : double.NaN;

    public static double[] Column(this IEnumerable<JsonElement> rows, string path) => [.. rows.Select(row => row.Number(path))];

    public static string Text(this JsonElement row, string key) => row.GetProperty(key).GetString()!;

    public static void AssertNear(double expected, double actual, double relative) => Assert.InRange(actual / expected, 1 - relative, 1 + relative);
}
