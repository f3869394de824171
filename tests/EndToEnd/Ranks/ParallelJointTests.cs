using SplitLsq.EndToEnd.Harness;
using SplitLsq.Shared;

namespace SplitLsq.EndToEnd.Ranks;

/// <summary>Contacts and periodic faces whose two sides lie on different ranks.</summary>
public sealed class ParallelJointTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("contact", "interval", 4, "shared")]
    [InlineData("contact", "tetrahedron", 3, "split")]
    [InlineData("periodic", "tetrahedron", 4, "shared")]
    [InlineData("carried", "quadrilateral", 5, "split")]
    public void PlanesAreExact(string kind, string shape, int ranks, string layout)
    {
        var mesh = new ShuffledMesh(shape, 4);
        var trial = kind == "contact" ? JointTrials.LinearContact(mesh).WithScheme("rui-3").WithElements(2, 1)
            : kind == "periodic" ? JointTrials.PeriodicPlane(mesh)
            : JointTrials.CarriedRound(mesh).WithScheme("ohm-shin");
        AssertExact(sandbox.Solve(trial.WriteTo(sandbox.Folder), ranks, options: ["--layout", layout]));
    }

    [Fact]
    public void ATurnGivesTheSameOnAnyRanks()
    {
        string path = JointTrials.Turned(new ShuffledMesh("hexahedron", 4)).WriteTo(sandbox.Folder);
        Agreement.AssertSame(sandbox.Solve(path), sandbox.Solve(path, ranks: 3, options: ["--layout", "shared"]));
    }

    [Fact]
    public void CrossingContactsStopOnFiveRanksAndEndOnTwo()
    {
        string path = CrossedSquare.Write(CrossedSquare.Crossing.WithScheme("bdf2") with { Steps = 4 }, 6, sandbox.Folder);
        sandbox.RunOn(Mpi.Mpich, 5, "run", path, "--layout", "shared", "--stop-after", "2").Expect(75);
        sandbox.RunOn(Mpi.Mpich, 2, "run", path, "--resume").Expect(0);
        Assert.Equal(2, sandbox.Open("trial.out")["first_step"]);
        AssertExact(sandbox.Open("trial.out"));
    }

    [Fact]
    public void FacesThatDoNotMatchAreRefusedOnce()
    {
        string path = new Trial(new ShuffledMesh("triangle", 4) { Zigzag = 0.2 }).With("boundary.xmin.periodic = 'ymin'").WriteTo(sandbox.Folder);
        sandbox.RunOn(Mpi.Mpich, 3, "run", path).Expect(2).SaysOnce("do not match");
        sandbox.Run("check", path).Expect(2).SaysOnce("do not match");
    }

    private static void AssertExact(Results results)
    {
        Assert.InRange(results["errors.u_l2"], 0, 1e-8);
        Assert.InRange(results["errors.flux_l2"], 0, 1e-8);
    }
}
