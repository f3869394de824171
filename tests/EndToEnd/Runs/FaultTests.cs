using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Runs;

public sealed class FaultTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();

    public static TheoryData<Mpi, int, string, string[]> Faults
    {
        get
        {
            var faults = new TheoryData<Mpi, int, string, string[]>();
            foreach (var mpi in Enum.GetValues<Mpi>())
            {
                faults.Add(mpi, 2, "Did you mean 'diffusion'?", ["equation.difusion=1"]);
                faults.Add(mpi, 2, "Did you mean 'ymax'?", ["boundary.ymaxx.value=1"]);
                faults.Add(mpi, 2, "equation.source", ["equation.source=sin(x"]);
                faults.Add(mpi, 2, "absent.msh", ["mesh={ file = \"absent.msh\" }"]);
                faults.Add(mpi, 2, "positive definite", ["equation.diffusion=[[1, \"2*x*y\"], [\"2*x*y\", 1]]"]);
                faults.Add(mpi, 3, "error:", ["equation.source=if(x > 0.9 and y > 0.9 and t > 0.2, sqrt(-t), 0)"]);
                faults.Add(mpi, 3, "converge", ["mesh.cells=[60, 60]", "solver.max_iterations=1"]);
            }

            return faults;
        }
    }

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Faults))]
    public void AFaultOnThreeRanksGivesOneMessageAndItsExitCode(Mpi mpi, int exitCode, string cause, string[] changes)
    {
        // Open MPI would wait a second after each failure before it looked whether the other ranks have ended.
        sandbox.Environment["OMPI_MCA_odls_base_sigkill_timeout"] = "0";

        var outcome = sandbox.RunOn(mpi, 3, ["run", "plate.toml", .. Plate.Set(changes)]).Expect(exitCode);

        outcome.SaysOnce("error:");
        outcome.SaysOnce(cause);
        Assert.DoesNotContain("   at ", outcome.Error);
        if (exitCode == 2) Assert.False(Directory.Exists(sandbox.PathOf("plate.out")));
    }

    [Fact]
    public void AProbeOutsideTheMeshIsFoundBeforeAnyWrite()
    {
        string[] options = Plate.Set("output.probes.far=[2, 2]");
        Assert.Contains("far", sandbox.Run(["check", "plate.toml", .. options]).Expect(2).Error);
        Assert.Contains("far", sandbox.Run(["run", "plate.toml", .. options]).Expect(2).Error);
        Assert.False(Directory.Exists(sandbox.PathOf("plate.out")));
    }
}
