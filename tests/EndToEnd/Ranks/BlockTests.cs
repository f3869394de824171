using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Ranks;

/// <summary>Solving the flux of several steps at once changes no result, and no stop.</summary>
public sealed class BlockTests : IDisposable
{
    private static readonly string[] Cube = ["mesh.box=[[0,0,0],[1,1,1]]", "mesh.cells=7", "mesh.shape=tetrahedron", "output.probes.centre=[0.4,0.5,0.6]"];

    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(1, "shared", 8, "time.scheme=rui-1")]
    [InlineData(2, "split", 8, "time.scheme=rui-1 elements.u=2 elements.flux=1 boundary.xmin.value=300+t")]
    [InlineData(3, "split", 3, "time.scheme=bdf2 equation.memory=2 solver.preconditioner=multigrid mesh.cells=30")]
    [InlineData(3, "shared", 5, "time.scheme=ohm-shin equation.velocity=[1,0.5] equation.relaxation=0.1")]
    [InlineData(2, "split", 8, "time.scheme=guo-fu equation.velocity=[1,0.5] equation.memory=1")]
    [InlineData(2, "split", 8, "time.scheme=auto equation.capacity=1+u^2 equation.source=if(0.2<t<0.21,50,0)")]
    [InlineData(2, "shared", 4, "time.scheme=rui-1 boundary.xmin.flux=1 boundary.ymin.flux=0")]
    [InlineData(4, "split", 8, "time.scheme=rui-1 cube")]
    public void BlocksGiveTheResultsOfSingleSteps(int ranks, string layout, int width, string changes)
    {
        string[] options = Options(changes);
        var single = sandbox.Solve("plate.toml", options: ["--block", "1", .. options]);
        Plate.AssertSame(single, sandbox.Solve("plate.toml", ranks, options: ["--block", $"{width}", "--layout", layout, .. options]));
    }

    [Fact]
    public void BlocksSaveMessages()
    {
        double Messages(int width) => sandbox
            .Solve("plate.toml", 3, options: ["--block", $"{width}", "--u-ranks", "1", .. Options("time.scheme=rui-1 time.step=0.005 cube output.fields=false")])
            ["per_rank.2.messages"];
        Assert.InRange(Messages(8), 1, 0.6 * Messages(1));
    }

    [Theory]
    [InlineData("rui-1")]
    [InlineData("bdf2")]
    public void AStopWithinABlockLeavesTheCheckpointOfItsStep(string scheme)
    {
        string[] options = ["--block", "8", .. Options($"time.scheme={scheme} equation.source=5*t output.checkpoint_every=5")];
        sandbox.Run(["run", "plate.toml", "-n", "2", "--stop-after", "7", .. options]).Expect(75);
        Assert.Equal(7, sandbox.Open("plate.out")["steps"]);
        sandbox.Run(["run", "plate.toml", "-n", "3", "--resume", .. options]).Expect(0);
        Plate.AssertSame(sandbox.Solve("plate.toml", options: options[2..]), sandbox.Open("plate.out"));
    }

    [Fact]
    public void StepsBeforeAFaultAreAllWritten()
    {
        string[] options = Options("time.scheme=bdf2 equation.source=if(t<0.21,1,log(-1-x))");
        sandbox.Run(["run", "plate.toml", "-n", "2", "--block", "8", .. options]).Expect(3).SaysOnce("not finite");
        Assert.Equal(12, sandbox.Open("plate.out").Column("step").Length);
    }

    // 24 steps.
    private static string[] Options(string changes) =>
        Plate.Set(["time.step=0.4/24", .. changes.Split(' ').SelectMany(change => change == "cube" ? Cube : [change])]);
}
