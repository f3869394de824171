using System.Globalization;
using System.Text.Json;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Examples;

/// <summary>
/// Solves the cases in tests/Cases, whose comments hold their right values ("expect"), further runs ("also"), a rank count
/// to solve them on as well, in both layouts ("ranks"), and a word that a warning or a stop may say instead ("or-says").
/// </summary>
public sealed class RightValueTests : IDisposable
{
    private static readonly string Folder = Checkout.PathOf("tests/Cases");

    private readonly Sandbox sandbox = new();

    public static TheoryData<string, string, int, string> Runs()
    {
        var runs = new TheoryData<string, string, int, string>();
        foreach (string file in Directory.GetFiles(Folder, "*.toml", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        {
            string name = Path.GetRelativePath(Folder, file);
            if (Notes(name, "expect").Length == 0) continue;
            foreach (string changes in Notes(name, "also").Prepend("")) runs.Add(name, changes, 1, "shared");
            foreach (string ranks in Notes(name, "ranks"))
            {
                runs.Add(name, "", (int)Number(ranks), "shared");
                runs.Add(name, "", (int)Number(ranks), "split");
            }
        }

        return runs;
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void TheCaseHasItsRightValues(string name, string changes, int ranks, string layout)
    {
        string[] settings = Plate.Set(changes.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        string[] arguments = ["run", Path.Combine(Folder, name), "--out", "out", "--layout", layout, "--quiet", .. settings];
        var outcome = ranks == 1 ? sandbox.Run(arguments) : sandbox.RunOn(Mpi.Mpich, ranks, arguments);
        if (Notes(name, "or-says").Any(word => outcome.Error.Contains(word, StringComparison.Ordinal)) && outcome.ExitCode is 0 or 3) return;
        outcome.Expect(0);
        Assert.All(Notes(name, "expect"), expected => AssertHolds(sandbox.Open("out"), expected.Split(' ')));
    }

    public void Dispose() => sandbox.Dispose();

    private static string[] Notes(string name, string kind) =>
    [
        .. File.ReadLines(Path.Combine(Folder, name))
            .Where(line => line.StartsWith($"# {kind}: ", StringComparison.Ordinal))
            .Select(line => line[(kind.Length + 4)..].Trim()),
    ];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double AsNumber(JsonElement found) => found.ValueKind switch
    {
        JsonValueKind.Array => found.GetArrayLength(),
        JsonValueKind.True or JsonValueKind.False => found.GetBoolean() ? 1 : 0,
        _ => found.GetDouble(),
    };

    private static void AssertHolds(Results results, string[] words)
    {
        double right = Number(words[2]), actual = words[1] == "holds" ? double.NaN : AsNumber(results.At(words[0]));
        if (words[1] == "holds") Assert.InRange(right, results[$"{words[0]}.lower"], results[$"{words[0]}.upper"]);
        else if (words[1] == "=") Assert.Equal(right, actual, words[4].EndsWith('%') ? Math.Abs(right) * Number(words[4][..^1]) / 100 : Number(words[4]));
        else Assert.True(words[1] == "<=" ? actual <= right : actual >= right, $"It is {actual}.");
    }
}
