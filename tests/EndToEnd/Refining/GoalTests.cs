using SplitLsq.EndToEnd.Harness;
using SplitLsq.Shared;

namespace SplitLsq.EndToEnd.Refining;

/// <summary>What a run with a goal does besides finding its value, which the cases in tests/Cases/goals check.</summary>
public sealed class GoalTests : IDisposable
{
    // Two layers, a contact and a transfer in series: 1 / (0.5 + 0.25 + 0.125 + 0.125) flows, as u is level along y.
    // The source on the right is odd about y = 1/2, so it changes the field but not that outflow.
    private const string Wall = """
        mesh.file = "wall.msh"
        region.left.diffusion = 1
        region.right = { diffusion = 4, source = "30 * (y - 0.5)" }
        contact.seam.conductance = 4
        boundary.xmin.value = 1
        boundary.xmax = { transfer = 8, ambient = 0 }
        boundary.ymax.periodic = "ymin"
        goal = { outflow = "xmax" }
        """;

    private const string Square = """
        mesh = { box = [[0, 0], [1, 1]], cells = 2 }
        equation.source = 1
        boundary.rest.value = 0
        goal = { mean = "all", tolerance = 1e-14 }
        """;

    // The series for the torsion of a square bar.
    private const double MeanOfSquare = 0.0351442537;

    private readonly Sandbox sandbox = new();

    public GoalTests()
    {
        sandbox.Write("wall.msh", new ShuffledMesh("mixed", 4).ToGmsh());
        sandbox.Write("wall.toml", Wall);
        sandbox.Write("square.toml", Square);
    }

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(1, "shared")]
    [InlineData(3, "shared")]
    [InlineData(5, "split")]
    public void TheRefinedMeshServesAnotherCase(int ranks, string layout)
    {
        var refined = sandbox.Solve("wall.toml", ranks, options: ["--layout", layout, .. Plate.Set("goal.mean=right", "goal.tolerance=1e-4")]);
        Assert.True(refined.At("goal.guaranteed").GetBoolean() && refined.At("goal.rounds").GetArrayLength() > 1);
        AssertHolds(refined, 0.1875);

        var again = sandbox.Solve("wall.toml", options: Plate.Set($"mesh.file={refined.PathOf("refined-mesh.msh")}"));
        Assert.Equal(refined["mesh.cells"], again["mesh.cells"]);
        Assert.Equal(refined["norms.flux_l2"], again["norms.flux_l2"], 1e-7);
        AssertHolds(again, 1);
    }

    [Fact]
    public void AFinishedRunResumesWithItsGoal()
    {
        sandbox.Run("run", "wall.toml").Expect(0);
        double lower = sandbox.Open("wall.out")["goal.lower"];
        sandbox.Run("run", "wall.toml", "--resume", "-n", "2").Expect(0).SaysOnce("certainly between");
        Assert.Equal(lower, sandbox.Open("wall.out")["goal.lower"], 1e-6);
    }

    [Fact]
    public void ASignalLeavesTheBestInterval()
    {
        using var job = sandbox.Start(Checkout.Program, "run", "square.toml", "-n", "2");
        job.WaitUntil(() => File.Exists(sandbox.PathOf("square.out/run.log")) && sandbox.Read("square.out/run.log").Contains("Round"));
        sandbox.Execute("bash", "-c", $"kill -s TERM {job.Id}").Expect(0);
        job.Wait().Expect(0).SaysOnce("the run was stopped");
        AssertHolds(sandbox.Open("square.out"), MeanOfSquare);
    }

    [Fact]
    public void TheMemoryLeavesTheBestInterval()
    {
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x8000000";
        sandbox.Run("run", "square.toml").Expect(0).SaysOnce("the memory allows no finer mesh");
        AssertHolds(sandbox.Open("square.out"), MeanOfSquare);
    }

    [Fact]
    public void TheReportShowsTheGoalAndItsNameAsText()
    {
        const string Name = "<b>&hot";
        string[] settings = Plate.Set($"boundary.\"{Name}\"={{ where = 'x > 0.99', transfer = 2, ambient = 0 }}", $"goal.outflow={Name}", "goal.tolerance=1e-2");
        string page = File.ReadAllText(sandbox.Solve("square.toml", options: settings).PathOf("report.html"));
        Assert.All(["certainly between", "How it closed", "The last mesh", "&lt;b&gt;&amp;hot"], text => Assert.Contains(text, page));
        Assert.DoesNotContain(Name, page);
    }

    [Theory]
    [InlineData("goal.outflow=xmaz", "Did you mean")]
    [InlineData("goal.outflow=left", "It is a region")]
    [InlineData("goal.probe=centre", "no probe")]
    [InlineData("goal.tolerance=5", "below 1")]
    [InlineData("goal.max_cells=10.5", "whole number")]
    public void BadInputIsRefusedByName(string setting, string cause) => sandbox.Run("run", "wall.toml", "--set", setting).Expect(2).SaysOnce(cause);

    private static void AssertHolds(Results results, double truth) => Assert.InRange(truth, results["goal.lower"] - 1e-10, results["goal.upper"] + 1e-10);
}
