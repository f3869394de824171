using SplitLsq.EndToEnd.Harness;
using SplitLsq.Shared;

namespace SplitLsq.EndToEnd.Ranks;

/// <summary>Contacts and periodic faces whose two sides lie on different ranks.</summary>
public sealed class ParallelJointTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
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
    public void ARadiatingMeltingBodyOfRevolutionWithAContactStopsOnFiveRanksAndEndsOnTwo()
    {
        var trial = new Trial(new ShuffledMesh("triangle", 6)) { Steps = 4 }.With(
            "mesh = { file = 'u.msh', axisymmetric = true }",
            "units.u = 'C'",
            "region.left = { power = 300, latent_heat = 20, melting = [30, 40] }",
            "contact.seam = { conductance = 2 }",
            "boundary.xmax = { emissivity = 0.8, ambient = 0 }");
        string path = trial.WriteTo(sandbox.Folder);
        var unbroken = sandbox.Solve(path);
        sandbox.RunOn(Mpi.Mpich, 5, "run", path, "--stop-after", "2").Expect(75);
        sandbox.RunOn(Mpi.Mpich, 2, "run", path, "--resume").Expect(0);
        foreach (string key in new[] { "outflow.seam", "outflow.xmax", "range.max", "balance.stored" })
            Assert.Equal(1, sandbox.Open("trial.out")[key] / unbroken[key], 1e-5);
        Assert.Equal(300 * 0.5, unbroken["balance.stored"] + unbroken["balance.outflow"], 1e-3);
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
