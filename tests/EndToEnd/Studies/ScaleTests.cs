using System.Text.Json.Nodes;
using SplitLsq.EndToEnd.Harness;
using static SplitLsq.EndToEnd.Studies.Rows;

namespace SplitLsq.EndToEnd.Studies;

public sealed class ScaleTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();
    private string? summary;

    [Fact]
    public void BothLayoutsAreTimedAndCrowdedRunsAreMarked()
    {
        sandbox.Environment["DOTNET_PROCESSOR_COUNT"] = "2";
        var rows = sandbox.Run("scale", "plate.toml", "--ranks", "3,1", "--repeats", "2", "--set", "mesh.cells=[4,4]", "--json").Expect(0).JsonRows();

        Assert.Equal([1, 3, 3], rows.Column("ranks"));
        Assert.Equal(["shared", "shared", "split"], rows.Select(row => row.Text("layout")));
        Assert.Equal([false, true, true], rows.Select(row => row.GetProperty("oversubscribed").GetBoolean()));
        Assert.All(rows, row => Assert.Equal((32, 2), (row.Number("cells"), row.Number("repeats"))));
        Assert.Equal([false, false, true], rows.Select(row => row.Number("idle") > 0));
        Assert.Contains("More ranks than cores", sandbox.Read("plate.out/scale.html"));
        Assert.Equal(["scale.csv", "scale.html"], Directory.GetFileSystemEntries(sandbox.PathOf("plate.out")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void WeakScalingGrowsABoxWithTheRanks()
    {
        var rows = sandbox.Run("scale", "plate.toml", "--ranks", "1,2,3", "--weak", "--layout", "split", "--repeats", "1", "--set", "mesh.cells=[20,10]", "--json").Expect(0).JsonRows();
        Assert.Equal(["shared", "split", "split"], rows.Select(row => row.Text("layout")));
        Assert.All(rows, row => AssertNear(400, row.Number("cells") / row.Number("ranks"), 0.02));
    }

    [Fact]
    public void WeakScalingRefinesAMeshFileAndSaysWhereThatIsUneven()
    {
        string[] options = ["--ranks", "1,2,3", "--weak", "--layout", "shared", "--repeats", "1", "--set", "time.steps=2", "--json"];
        var outcome = sandbox.Run(["scale", Checkout.PathOf("examples/nafems-t3/nafems-t3.toml"), .. options]).Expect(0);
        double[] cells = outcome.JsonRows().Column("cells");
        Assert.Equal([1, 2, 4], cells.Select(count => count / cells[0]));
        outcome.SaysOnce("warning: On 3 ranks each has");
    }

    [Fact]
    public void FinishedJobsGiveMediansSpreadsAndSpeedUps()
    {
        string[] folders = [Job(8, 2, seconds: 4), Job(2, 2, seconds: 15), Job(2, 2, seconds: 12), Job(2, 2, seconds: 11), Job(8, 8, seconds: 5), Job(8, 8, seconds: 7)];
        var rows = sandbox.Run(["scale", .. folders, folders[0] + "/", "--json"]).Expect(0).JsonRows();

        Assert.Equal([2, 8, 2], rows.Column("u_ranks"));
        Assert.Equal([3, 2, 1], rows.Column("repeats"));
        Assert.Equal([12, 6, 4], rows.Column("seconds"));
        Assert.Equal([6, 3, 2], rows.Column("compute"));
        Assert.Equal([4.0 / 12, 2.0 / 6, 0], rows.Column("spread"));
        Assert.Equal([1, 2, 3], rows.Column("speedup"));
        Assert.Equal([1, 0.5, 0.75], rows.Column("efficiency"));
        Assert.Contains("\n8,split,2,4,3,0.75,", sandbox.Read("scale.out/scale.csv"));
        Assert.Matches(@"8 +split 2\+6 +60 +1 +4\.000 +3\.00 +75 %", sandbox.Run(["scale", .. folders]).Expect(0).Output);
    }

    [Fact]
    public void JobsOnGrowingMeshesNeedWeak()
    {
        string[] folders = [Job(1, 1, seconds: 8), Job(4, 4, seconds: 10, run => run["mesh"]!["cells"] = 240)];
        sandbox.Run(["scale", .. folders]).Expect(2).SaysOnce("add --weak");
        Assert.Equal([1, 0.8], sandbox.Run(["scale", .. folders, "--weak", "--json"]).Expect(0).JsonRows().Column("efficiency"));
    }

    [Fact]
    public void JobsThatDoNotCompareAreAllNamed()
    {
        sandbox.Write("cut/summary.json", "{ \"format\": 1, ");
        var outcome = sandbox.Run(
            "scale", Job(1, 1, 1), Job(2, 2, 1, run => run["finished"] = false), Job(3, 3, 1, run => run["first_step"] = 4), Job(4, 4, 1, run => run["scheme"] = "rui-1"), "cut", "absent");
        foreach (string cause in new[] { "before its end", "resumed from step 4", "holds another case", "is damaged", "absent is not a folder" }) outcome.Expect(2).SaysOnce(cause);
        Assert.False(Directory.Exists(sandbox.PathOf("scale.out")));
    }

    [Theory]
    [InlineData(2, "needs the rank counts")]
    [InlineData(2, "not '1,0'", "--ranks", "1,0")]
    [InlineData(2, "commas and no spaces", "--ranks", "1", "2")]
    [InlineData(2, "cannot run on 1,000,000 ranks", "--ranks", "1,1000000", "--weak")]
    [InlineData(3, "the study ends here", "--ranks", "2", "--set", "equation.source=1 / (t - 0.05)")]
    public void FaultsAreReported(int code, string message, params string[] options) => sandbox.Run(["scale", "plate.toml", .. options]).Expect(code).SaysOnce(message);

    public void Dispose() => sandbox.Dispose();

    // The folder of a real run, with the ranks and times of one on a cluster.
    private string Job(int ranks, int uRanks, double seconds, Action<JsonNode>? change = null)
    {
        var run = JsonNode.Parse(summary ??= sandbox.Solve("plate.toml").Summary.GetRawText())!;
        (run["ranks"]!["total"], run["ranks"]!["u"], run["seconds"]!["total"], run["seconds"]!["compute"]) = (ranks, uRanks, seconds, seconds / 2);
        change?.Invoke(run);
        string folder = $"{Guid.NewGuid():N}.out";
        sandbox.Write($"{folder}/summary.json", run.ToJsonString());
        return folder;
    }
}
