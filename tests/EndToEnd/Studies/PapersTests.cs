using System.Text.Json;
using SplitLsq.EndToEnd.Harness;
using static SplitLsq.EndToEnd.Studies.Rows;

namespace SplitLsq.EndToEnd.Studies;

public sealed class PapersTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Fact]
    public void AllPublishedNumbersComeOut()
    {
        var rows = sandbox.Run("papers", "--json").Expect(0).JsonRows();
        JsonElement[] Of(string paper) => [.. rows.Where(row => row.Text("paper") == paper)];
        Assert.Equal((96, 72, 12, 12), (rows.Length, Of("rui").Length, Of("guo-fu").Length, Of("liu").Length));

        var rui = Of("rui").ToLookup(row => row.Text("table") == "4.2" && row.Text("case") == "D = 0.1, N = 10");
        Assert.All(rui[false], row => AssertNear(row.Number("printed"), row.Number("computed"), 0.005));
        Assert.Equal([1.46e-4, 9.81e-5], rui[true].Column("printed"));
        Assert.All(Of("guo-fu"), row => AssertNear(row.Number("printed"), row.Number("computed"), row.Text("quantity") == "u_h1" ? 0.25 : 0.1));

        // An independent program's values, to the four digits that were kept of them.
        double[] recomputed = [1.565e-4, 1.035e-4, 1.224e-2, 0.13523, 0.3334, 0.3799, 5.956e-3, 0.06912, 0.1630, 0.1678, 2.943e-3, 0.03533, 0.08153, 0.08210];
        Assert.All(recomputed.Zip(rui[true].Concat(Of("liu")).Column("computed")), pair => AssertNear(pair.First, pair.Second, 0.001));

        string[] csv = sandbox.Read("papers.out/papers.csv").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(97, csv.Length);
        Assert.StartsWith("paper,table,case,quantity,printed,computed,", csv[0]);
        Assert.StartsWith("rui,4.1,\"D = 10, N = 5\",flux_max,0.319,0.31", csv[1]);
        Assert.Contains("All 96 numbers are within their bounds", sandbox.Read("papers.out/papers.html"));
    }

    [Fact]
    public void LiusPrintedErrorOfUComesFromMidpointValuesOnTwoRanks()
    {
        var rows = sandbox.Run("papers", "liu", "-n", "2", "--set", "time.initial_flux=interpolated", "--json").Expect(1).JsonRows();
        double[] computed = rows.Where(row => row.Text("quantity") == "u_l2").Column("computed");
        Assert.Equal(3, computed.Length);
        Assert.All(new[] { 1.4527e-2, 6.5250e-3, 3.0841e-3 }.Zip(computed), pair => AssertNear(pair.First, pair.Second, 0.002));
    }

    [Fact]
    public void AMissIsShownAndFails()
    {
        // Without convection the error in time is several times smaller.
        var outcome = sandbox.Run("papers", "guo-fu", "--set", "equation.velocity=[0,0]", "--out", "still").Expect(1);
        Assert.Matches(@"N = 80 +u_l2 +1\.73e-02 .* MISS", outcome.Output);
        Assert.Contains("changed: equation.velocity=[0,0].", outcome.Output);
        Assert.Contains("miss their bounds", outcome.Error);
        Assert.Contains("class=\"marked\"", sandbox.Read("still/papers.html"));
    }

    [Fact]
    public void APaperCaseIsAnOrdinaryCase()
    {
        var results = sandbox.Solve(Checkout.PathOf("papers/liu-table-1.toml"), options: ["--set", "mesh.diagonal=right"]);

        // The true L² errors, from an independent program.
        AssertNear(1.326e-2, results["errors.u_l2"], 0.001);
        AssertNear(0.2874, results["errors.flux_l2"], 0.001);
    }

    [Theory]
    [InlineData("Did you mean 'guo-fu'?", "guofu")]
    [InlineData("defined on its own meshes", "rui", "--set", "mesh.shape=triangle")]
    public void BadInputIsRefusedBeforeAnyRun(string message, params string[] arguments)
    {
        sandbox.Run(["papers", .. arguments]).Expect(2).SaysOnce(message);
        Assert.Empty(Directory.GetFileSystemEntries(sandbox.Folder));
    }

    public void Dispose() => sandbox.Dispose();
}
