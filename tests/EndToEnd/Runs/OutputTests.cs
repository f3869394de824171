using System.Text.Json;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Runs;

public sealed class OutputTests : IDisposable
{
    private const string LateNaN = "equation.source=sqrt(0.21 - t)";

    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    // u = 1 + 2x + 3t lies in the elements' space, so every figure is known.
    [Fact]
    public void TheFilesOfARunOnThreeRanksHoldTheExactAnswer()
    {
        sandbox.Write("linear.toml", """
            [mesh]
            box = [[0, 0], [1, 2]]
            cells = [4, 5]
            shape = "triangle"
            [equation]
            diffusion = 5
            exact = "1 + 2*x + 3*t"
            [time]
            end = 1
            steps = 4
            scheme = "rui-1"
            [solver]
            tolerance = 1e-13
            [output]
            probes = { '=SUM(A1),"x"' = [0.5, 1] }
            """);

        sandbox.Run("run", "linear.toml", "-n", "3", "--u-ranks", "2", "--trace").Expect(0);

        var results = sandbox.Open("linear.out");
        (string Key, double Value)[] expected =
        [
            ("format", 1), ("time", 1), ("steps", 4), ("mesh.dimension", 2), ("mesh.cells", 40), ("mesh.measure", 2), ("unknowns.u", 30), ("unknowns.flux", 69),
            ("ranks.total", 3), ("ranks.u", 2), ("ranks.flux", 1), ("norms.u_l2", Math.Sqrt(152.0 / 3)), ("norms.flux_l2", Math.Sqrt(200)), ("errors.u_h1", 0),
            ("errors.flux_div", 0), ("estimate", 0), ("probes.=SUM(A1),\"x\".u", 5), ("probes.=SUM(A1),\"x\".flux.0", -10), ("outflow.xmin", 20), ("outflow.xmax", -20),
            ("balance.stored", 6), ("balance.source", 6), ("balance.imbalance", 0),
        ];
        Assert.All(expected, figure => Assert.Equal(figure.Value, results[figure.Key], 1e-8));
        Assert.Equal(("split", "metis"), (results.At("ranks.layout").GetString(), results.At("ranks.partitioner").GetString()));
        Assert.StartsWith("MPICH", results.At("ranks.mpi").GetString());
        Assert.Equal(results.Column("iterations.flux").Average(), results["iterations.flux.mean"], 1e-12);
        Assert.InRange(results["peak_memory_mb.sum"] / results["peak_memory_mb.largest_rank"], 2, 3);
        Assert.InRange(results["seconds.setup"], 1e-3, results["seconds.total"]);
        Assert.All(["per_rank.0.seconds.u", "per_rank.2.seconds.flux", "per_rank.1.messages", "per_rank.1.bytes"], key => Assert.True(results[key] > 0, key));

        Assert.Equal([0.25, 0.5, 0.75, 1], results.Column("time"));
        Assert.Equal([2.75, 3.5, 4.25, 5], results.Column("probe.=SUM(A1),\"x\".u").Select(u => Math.Round(u, 8)));
        Assert.All(results.History[0], name => Assert.True(char.IsLetter(name[0])));
        Assert.Equal([0, 0.25, 0.5, 0.75, 1], Plate.FrameTimes(results));
        Assert.Equal([(0, "u"), (1, "u"), (2, "flux")], Plate.Log(results).Select(entry => (entry.GetProperty("rank").GetInt32(), entry.GetProperty("group").GetString()!)).Distinct().Order());
        var events = JsonElement.Parse(sandbox.Read("linear.out/trace.json")).GetProperty("traceEvents").EnumerateArray();
        int[] RanksThat(string activity) => [.. events.Where(entry => entry.GetProperty("name").GetString() == activity).Select(entry => entry.GetProperty("tid").GetInt32()).Distinct()];
        Assert.Equal([0, 1], RanksThat("solve u"));
        Assert.Equal([2], RanksThat("solve σ"));
    }

    [Fact]
    public void WithoutFieldsThereAreNoFramesAndNoCheckpoint()
    {
        sandbox.Run("run", "plate.toml").Expect(0);
        sandbox.Run("run", "plate.toml", "--set", "output.fields=false").Expect(0);
        Assert.Equal([".splitlsq", "history.csv", "report.html", "run.log", "summary.json"], Directory.GetFileSystemEntries(sandbox.PathOf("plate.out")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void AFailedRunLeavesEarlierResultsAndOtherFiles()
    {
        sandbox.Run("run", "plate.toml").Expect(0);
        string[] mine = ["notes.txt", "fields/picture.png", "checkpoint/step-one/notes.txt"];
        foreach (string name in mine) sandbox.Write("plate.out/" + name, "mine");
        var before = sandbox.Contents("plate.out");

        sandbox.RunOn(Mpi.Mpich, 2, "run", "plate.toml", "--set", LateNaN).Expect(3);

        Assert.Equal(before, sandbox.Contents("plate.out").Where(file => !file.StartsWith("failed-run", StringComparison.Ordinal)));
        Assert.Equal([1, 2, 3, 4], sandbox.Open("plate.out/failed-run").Column("step"));
        Assert.Equal(3, Plate.Log(sandbox.Open("plate.out/failed-run"))[^1].GetProperty("ExitCode").GetInt32());

        sandbox.Run("run", "plate.toml", "--set", "time.end=0.1").Expect(0);
        Assert.All(mine, name => Assert.Equal("mine", sandbox.Read("plate.out/" + name)));
        Assert.Equal(["checkpoint", "fields"], Directory.GetDirectories(sandbox.PathOf("plate.out")).Select(Path.GetFileName).Order());
        Assert.Equal([0, 0.1], Plate.FrameTimes(sandbox.Open("plate.out")));
    }

    [Fact]
    public void AUsersFileWithTheNameOfAResultIsNotReplaced()
    {
        sandbox.Write("history.csv", "measured");
        Assert.Contains("history.csv does not come from a run", sandbox.Run("run", "plate.toml", "--out", ".").Expect(2).Error);
        Assert.Contains("is a file", sandbox.Run("run", "plate.toml", "--out", "history.csv", "--force").Expect(2).Error);
        Assert.Equal("measured", sandbox.Read("history.csv"));
    }

    [Fact]
    public void LeavingATablesRangeIsReportedOnce()
    {
        sandbox.Write("power.csv", "t,watts\n0,1\n0.2,2\n");
        var outcome = sandbox.RunOn(Mpi.Mpich, 3, ["run", "plate.toml", .. Plate.Set("data.power={ file = \"power.csv\", of = \"t\" }", "equation.source=power")]).Expect(0);
        outcome.SaysOnce("warning:");
        Assert.Contains("power", sandbox.Open("plate.out").At("warnings.0").GetString());
    }
}
