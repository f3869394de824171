using SplitLsq.EndToEnd.Harness;
using SplitLsq.EndToEnd.Systems;
using SplitLsq.Shared;

namespace SplitLsq.EndToEnd.Refining;

/// <summary>The checks are in tests/RankProgram.</summary>
public sealed class BisectionTests
{
    [Fact]
    public void EveryShapeIsRefinedAlikeOnThreeRanksAndKeepsItsGroups()
    {
        ShuffledMesh triangles = new("triangle", 2), tetrahedra = new("tetrahedron", 2);
        Trial[] trials =
        [
            JointTrials.PeriodicPlane(new ShuffledMesh("interval", 4)),
            JointTrials.PeriodicPlane(triangles),
            JointTrials.PeriodicPlane(new ShuffledMesh("mixed", 4) { Zigzag = 0.2 }),
            JointTrials.PeriodicPlane(tetrahedra),
            JointTrials.PeriodicPlane(new ShuffledMesh(SolidMixes.PrismsAndHexahedra, 2)),
            JointTrials.Turned(triangles),
            JointTrials.Turned(tetrahedra),
            JointTrials.Turned(new ShuffledMesh("hexahedron", 2)),
            JointTrials.LinearContact(tetrahedra with { Zigzag = 0.3 }),
            JointTrials.LinearContact(triangles with { Wave = 0.05 }),
            JointTrials.LinearContact(new ShuffledMesh(SolidMixes.PyramidsOnThreeSides, 2)),
        ];
        using var sandbox = new Sandbox();
        var cases = trials.Select((trial, index) => trial.WriteTo(Directory.CreateDirectory(sandbox.PathOf($"{index}")).FullName));

        var outcome = sandbox.Execute(Sandbox.Launcher(Mpi.Mpich), ["-n", "3", "dotnet", Shims.RankProgram, "refinement", .. cases]);

        Assert.Equal($"{trials.Length} passed on 3 ranks\n", outcome.Expect(0).Output);
    }
}
