using System.Globalization;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Runs;

public sealed class AnswerTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    // u = 1 + 2x + 3t lies in the elements' space.
    [Fact]
    public void MeansAndLinesOnThreeRanksHoldTheExactAnswer()
    {
        sandbox.Write("linear.toml", """
            mesh = { box = [[0, 0], [1, 2]], cells = [4, 5], shape = "triangle" }
            equation = { diffusion = 5, exact = "1 + 2*x + 3*t" }
            region.'=left,'.where = "x < 0.5"
            time = { end = 1, steps = 2 }
            solver.tolerance = 1e-13
            units = { u = "C", length = "m", time = "s", power = "W" }
            output = { times = [0, 0.5], lines.across = [[0, 1], [1, 1]] }
            """);
        sandbox.Write("linear.out/lines/mine.csv", "distance,depth\n");

        string closing = sandbox.RunOn(Mpi.Mpich, 3, "run", "linear.toml", "--u-ranks", "2").Expect(0).Output;

        var results = sandbox.Open("linear.out");
        (string Key, double Value)[] expected =
        [
            ("regions.all.measure", 2), ("regions.all.mean", 5), ("regions.all.min", 4), ("regions.all.max", 6),
            ("regions.=left,.measure", 1), ("regions.=left,.mean", 4.5), ("regions.=left,.max", 5),
            ("boundaries.ymax.measure", 1), ("boundaries.ymax.mean", 5), ("boundaries.xmax.min", 6), ("estimate_share", 0),
            ("times.0.regions.all.mean", 2), ("times.1.boundaries.xmin.max", 2.5),
        ];
        Assert.All(expected, figure => Assert.Equal(figure.Value, results[figure.Key], 1e-8));
        Assert.Equal([3, 4.5], results.Column("region.=left,.mean").Select(u => Math.Round(u, 8)));
        Assert.Equal("balance.convected",
            results.History[0].TakeWhile(name => !name.StartsWith("region.", StringComparison.Ordinal)).Last());
        Assert.All(["Greatest u 6 °C at (1, ", "Mean u     all: 5 °C", "xmin: 20 W/m", "in space"],
            line => Assert.Contains(line, closing));

        string[] rows = sandbox.Read("linear.out/lines/across.csv").Split('\n');
        double[] middle = [.. rows[101].Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        Assert.Equal("distance,x,y,u,flux_x,flux_y", rows[0]);
        Assert.Equal([0.5, 0.5, 1, 5, -10, 0], middle, (a, b) => Math.Abs(a - b) < 1e-8);

        sandbox.Run("run", "linear.toml", "--set", "output.lines={}").Expect(0);
        Assert.Equal(["mine.csv"], Directory.GetFiles(results.PathOf("lines")).Select(Path.GetFileName));
    }

    [Fact]
    public void AResumeNamesTheInputsThatDiffer()
    {
        string[] table = Plate.Set("data.power={ file = \"power.csv\", of = \"t\" }", "equation.source=power");
        sandbox.Write("power.csv", "t,watts\n0,1\n1,2\n");
        sandbox.Run(["run", "plate.toml", .. table, "--stop-after", "2"]).Expect(75);
        Assert.DoesNotContain("differ", sandbox.Run(["run", "plate.toml", .. table, "--resume", "--stop-after", "2"]).Expect(75).Error);

        sandbox.Write("power.csv", "t,watts\n0,1\n1,3\n");
        string[] changes = Plate.Set("boundary.xmax.value=2", "boundary.ymin.transfer=3", "time.end=0.5");
        var outcome = sandbox.RunOn(Mpi.Mpich, 2, ["run", "plate.toml", .. table, .. changes, "--resume"]).Expect(0);

        string warning = sandbox.Open("plate.out").At("warnings.0").GetString()!;
        string[] phrases =
        [
            "boundary.xmax.value = 2 is new", "boundary.xmax.flux = -t is gone", "boundary.ymin.transfer was 2 and is now 3",
            "data.power.file = power.csv has other contents", "after t = 0.2",
        ];
        Assert.All(phrases, phrase => Assert.Contains(phrase, warning));
        Assert.DoesNotContain("diffusion", warning);
        outcome.SaysOnce("The settings differ from the checkpoint's: time.end was 0.4 and is now 0.5.");
    }

    // A record of each step would take three times this heap.
    [Fact]
    public void MemoryDoesNotGrowWithTheSteps()
    {
        string probes = string.Join(", ", Enumerable.Range(0, 10).Select(probe => $"p{probe} = [0]"));
        sandbox.Write("bar.toml", $$"""
            mesh = { box = [0, 1], cells = 32 }
            time = { end = 1, steps = 60000, scheme = "rui-1" }
            output = { fields = false, probes = { {{probes}} } }
            """);
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x1800000";
        sandbox.Run("run", "bar.toml", "--force", "--stop-after", "59000").Expect(75);
        sandbox.Run("run", "bar.toml", "--force", "--resume").Expect(0);
        Assert.Equal(60_001, File.ReadLines(sandbox.PathOf("bar.out/history.csv")).Count());
    }
}
