using System.Globalization;
using System.Text.RegularExpressions;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Examples;

public partial class TutorialTests
{
    [Fact]
    public void ItsCommandsGiveTheNumbersThatItPrints()
    {
        string page = File.ReadAllText(Checkout.PathOf("docs/tutorial.md"));
        using var sandbox = new Sandbox();
        sandbox.Environment["PATH"] = $"{Path.GetDirectoryName(Checkout.Program)}:{Environment.GetEnvironmentVariable("PATH")}";
        foreach (Match block in CodeBlock().Matches(page))
        {
            if (block.Groups["file"].Success) sandbox.Write(block.Groups["file"].Value, block.Groups["code"].Value);
            else sandbox.Execute("sh", "-ec", block.Groups["code"].Value).Expect(0);
        }

        double air = 1 / (2 * Math.PI * 0.095 * 10);
        double loss = 160 / (Math.Log(55.0 / 50) / (2 * Math.PI * 50) + Math.Log(95.0 / 55) / (2 * Math.PI * 0.05) + air);
        var closedForm = new Dictionary<string, double> { ["outflow.air"] = loss / 4, ["outflow.steam"] = -loss / 4, ["probes.surface.u"] = 20 + loss * air };
        var results = sandbox.Open("pipe.out");
        var rows = TableRow().Matches(page).ToDictionary(row => row.Groups[1].Value, row => (ClosedForm: Number(row.Groups[2]), Computed: Number(row.Groups[3])));
        Assert.Equal(closedForm.Keys, rows.Keys);
        foreach (var (key, expected) in closedForm)
        {
            Assert.Equal(expected, results[key], 1e-3 * Math.Abs(expected));
            Assert.Equal(expected, rows[key].ClosedForm, 5e-4);

            // Another release of Gmsh draws other triangles, which may move the last digit.
            Assert.Equal(results[key], rows[key].Computed, 5e-3);
        }
    }

    private static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(this as `(?<file>[^`]+)`:\s+)?```\w+\n(?<code>.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"^\| `([\w.]+)` \| (\S+) \| (\S+) \|$", RegexOptions.Multiline)]
    private static partial Regex TableRow();
}
