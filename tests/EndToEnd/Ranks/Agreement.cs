using System.Text.Json;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Ranks;

internal static class Agreement
{
    // The cases solve to 1e-12, and their fields are of size 1.
    private const double Tolerance = 1e-8;

    private static readonly string[] Sections = ["mesh", "unknowns", "norms", "errors", "estimate", "probes", "outflow", "balance"];

    /// <summary>Every result in the two summaries is the same, to the solver's tolerance.</summary>
    public static void AssertSame(Results expected, Results actual)
    {
        foreach (string path in Sections.SelectMany(section => Numbers(section, expected.At(section))))
            Assert.True(Math.Abs(expected[path] - actual[path]) <= Tolerance, $"{path} is {actual[path]}, not {expected[path]}, on {actual.At("ranks")}.");
    }

    private static IEnumerable<string> Numbers(string path, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(entry => Numbers($"{path}.{entry.Name}", entry.Value)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany((item, i) => Numbers($"{path}.{i}", item)),
        _ => [path],
    };
}
