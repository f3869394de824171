using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Checkpoints;

public sealed class ResumeTests : IDisposable
{
    private const string Nonlinear = "equation.diffusion=0.5 + 0.1*u^2";
    private const string Velocity = "equation.velocity=[1.5, \"x - 0.5\"]";
    private const string Memory = "equation.memory=0.7";
    private const string Relaxation = "equation.relaxation=0.05";

    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("rui-1", "split", 3)]
    [InlineData("rui-2", "shared", 3)]
    [InlineData("rui-3", "split", 3, "elements.u=3", "elements.flux=2", "mesh.shape=quadrilateral")]
    [InlineData("rui-4", "shared", 3, Nonlinear)]
    [InlineData("yang-1", "split", 1, Nonlinear)]
    [InlineData("yang-2", "shared", 2, Nonlinear)]
    [InlineData("yang-2", "split", 5, Nonlinear, "flux_mesh={ box = [[0, 0], [1, 1]], cells = [4, 7], shape = \"quadrilateral\" }")]
    [InlineData("guo-fu", "split", 3, Velocity, Memory)]
    [InlineData("ohm-shin", "shared", 3, Nonlinear, Velocity, Relaxation)]
    [InlineData("bdf2", "split", 1, Nonlinear, Velocity, Memory, Relaxation, "elements.u=2", "elements.flux=1")]
    [InlineData("independent-1", "shared", 3, "mesh.refine=1")]
    [InlineData("independent-2", "split", 3)]
    [InlineData("liu", "shared", 3, Memory)]
    public void ARunStoppedOnThreeRanksEndsOnTwoInTheOtherLayoutAsTheUnbrokenRunDoes(string scheme, string layout, int stopAfter, params string[] changes)
    {
        string[] options = Plate.Set([$"time.scheme={scheme}", .. changes]);
        var unbroken = sandbox.Solve("plate.toml", options: options);

        sandbox.RunOn(Mpi.Mpich, 3, ["run", "plate.toml", "--layout", layout, "--stop-after", $"{stopAfter}", .. options]).Expect(75);
        var results = sandbox.Open("plate.out");
        Assert.Equal(stopAfter, results["steps"]);
        Assert.False(results.At("finished").GetBoolean());
        sandbox.RunOn(Mpi.Mpich, 2, ["run", "plate.toml", "--layout", layout == "split" ? "shared" : "split", "--resume", .. options]).Expect(0);

        Assert.Equal(stopAfter, results["first_step"]);
        Plate.AssertSame(unbroken, results);
    }

    [Fact]
    public void AFinishedRunGoesOnToALaterEnd()
    {
        Assert.Contains("starts from the beginning", sandbox.Run("run", "plate.toml", "--resume").Expect(0).Error);
        string summary = sandbox.Read("plate.out/summary.json");
        sandbox.Run("run", "plate.toml", "--resume").Expect(0);
        Assert.Equal(summary, sandbox.Read("plate.out/summary.json"));

        sandbox.Run("run", "plate.toml", "--resume", "--set", "time.end=0.6").Expect(0);

        Assert.Equal(8, sandbox.Open("plate.out")["first_step"]);
        Plate.AssertSame(sandbox.Solve("plate.toml", options: Plate.Set("time.end=0.6")), sandbox.Open("plate.out"));
    }

    // The files were written by "run plate.toml -n 2 --stop-after 3" with these changes. They stay as they are for good.
    [Fact]
    public void ACheckpointOfFormat1Resumes()
    {
        string[] options = Plate.Set("time.scheme=bdf2", "mesh.cells=[3, 2]", Memory, "output.every=4");
        sandbox.CopyIn("tests/EndToEnd/Checkpoints/format-1", "plate.out");

        sandbox.Run(["run", "plate.toml", "--resume", .. options]).Expect(0);

        var (resumed, unbroken) = (sandbox.Open("plate.out"), sandbox.Solve("plate.toml", options: options));
        Assert.Equal(3, resumed["first_step"]);
        Assert.All(["norms.u_l2", "norms.flux_l2", "balance.source"], key => Assert.Equal(1, resumed[key] / unbroken[key], 1e-8));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], resumed.Column("step"));
    }
}
