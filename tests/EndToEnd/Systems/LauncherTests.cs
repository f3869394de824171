using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Systems;

/// <summary>Debian's launchers, dressed as a cluster's. tests/systems and tests/cluster repeat these with the real ones.</summary>
public sealed class LauncherTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();

    private Results Results => sandbox.Open("plate.out");

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void TheLauncherFirstOnThePathIsTakenWithItsOwnLibrary()
    {
        sandbox.Library("module/lib/libmpi.so.12", "libmpich.so.12", "one_thread_mpi.c");
        sandbox.Script("module/bin/mpiexec", "printf '%s\\n' \"$1\" >>asked; exec mpiexec.mpich \"$@\"");
        sandbox.PutFirstOnPath("module/bin");

        var outcome = sandbox.Run("run", "plate.toml", "-n", "2").Expect(0);

        Assert.Equal("--version\n-n\n", sandbox.Read("asked"));
        Assert.Equal(2, outcome.Error.Split('\n').Count(line => line == "Level 1, ended on the same thread."));
    }

    // The shell stands between the rank and the launcher, as srun's daemon would.
    [Fact]
    public void ARankTakesTheLibraryOfTheModuleThatIsLoaded()
    {
        sandbox.Library("module/lib/libmpi.so.12", "libmpich.so.12", "one_thread_mpi.c");
        sandbox.Environment["LD_LIBRARY_PATH"] = sandbox.PathOf("module/lib");
        Assert.Contains("ended on the same thread", Wrapped(Mpi.Mpich, "").Expect(0).Error);
        Assert.DoesNotContain("ended on", sandbox.RunOn(Mpi.Mpich, 2, "run", "plate.toml").Expect(0).Error);
    }

    [Fact]
    public void OpenMpiIsGivenNoOptionThatVersion5Refuses()
    {
        string body = "[[ \" $* \" != *' --quiet '* ]] && exec mpiexec.openmpi \"$@\"";
        sandbox.Environment["SPLITLSQ_MPIEXEC"] = sandbox.Script("mpiexec", body);
        Assert.Contains("exchanged messages through Open MPI", sandbox.Run("doctor").Expect(0).Output);
    }

    // As under prterun.
    [Fact]
    public void MpiIsAskedForTheSizeThatALauncherKeepsToItself()
    {
        Wrapped(Mpi.OpenMpi, "unset OMPI_COMM_WORLD_SIZE OMPI_COMM_WORLD_RANK").Expect(0).SaysOnce("Reached t = 0.4");
        Assert.Equal(2, Results["ranks.total"]);
    }

    // Debian's MPICH speaks no PMIx, so it is started, but finds itself alone.
    [Fact]
    public void UnderPmixTheMpichThatTheUserNamesIsStarted()
    {
        string[] step = ["PMIX_RANK=0", "SLURM_STEP_NUM_TASKS=2", "SPLITLSQ_MPI_LIBRARY=libmpich.so.12"];
        string error = sandbox.Execute("env", [.. step, Checkout.Program, "run", "plate.toml"]).Expect(1).Error;
        Assert.Matches(@"started 2 ranks, but MPICH [\d.]+ \(libmpich.so.12\) sees 1", error);
    }

    [Fact]
    public void HydrasPortWinsOverTheSlurmStepAroundIt()
    {
        sandbox.Environment["SLURM_STEP_NUM_TASKS"] = "1";
        sandbox.Execute(Sandbox.Launcher(Mpi.Mpich), "-pmi-port", "-n", "3", Checkout.Program, "run", "plate.toml")
            .Expect(0).SaysOnce("Reached");
        Assert.Equal(3, Results["ranks.total"]);
    }

    [Fact]
    public void ARankOfPalsThatCannotJoinTheOthersSaysSo()
    {
        sandbox.Environment["PALS_RANKID"] = "0";
        sandbox.Environment["PALS_LOCAL_SIZE"] = "2";
        sandbox.Run("run", "plate.toml").Expect(1).SaysOnce("The launcher started at least 2 ranks");
        Assert.False(Directory.Exists(sandbox.PathOf("plate.out")));
    }

    [Fact]
    public void ATaskOfSlurmThatCannotJoinIsToldHowButGetsHelp()
    {
        sandbox.Environment["SLURM_STEP_NUM_TASKS"] = "4";
        string error = sandbox.Run("run", "plate.toml").Expect(1).Error;
        Assert.All(["--mpi=pmi2", "--mpi=pmix", "--mpi=cray_shasta", "I_MPI_PMI_LIBRARY"], advice => Assert.Contains(advice, error));
        Assert.Contains("Examples:", sandbox.Run("run", "--help").Expect(0).Output);
    }

    [Fact]
    public void TheShellOfAnInteractiveStepIsNoRank()
    {
        string[] step = ["SLURM_STEP_NUM_TASKS=4", "SLURM_PROCID=0", "SLURM_PTY_PORT=1", "PMI_SIZE=4", "PMI_RANK=0"];
        foreach (int ranks in new[] { 1, 2 })
        {
            sandbox.Execute("env", [.. step, Checkout.Program, "run", "plate.toml", "-n", $"{ranks}"]).Expect(0);
            Assert.Equal(ranks, Results["ranks.total"]);
        }
    }

    // As on macOS.
    [Fact]
    public void WithoutSetsidTheRanksStillOutliveCtrlC()
    {
        const string Tools = "perl mpiexec.mpich hydra_pmi_proxy";
        sandbox.Execute("bash", "-c", $"mkdir tools; for tool in {Tools}; do ln -s /usr/bin/$tool tools; done").Expect(0);
        string[] run = [Checkout.Program, "run", "plate.toml", "-n", "2", .. Plate.Set("time.end=50000", "output.fields=false")];
        using var job = sandbox.Start("setsid", ["env", "--default-signal", $"PATH={sandbox.PathOf("tools")}", .. run]);
        job.WaitUntil(() => Plate.RankProcesses(Results).Length == 2);

        sandbox.Signal("INT", -job.Id);

        job.Wait().Expect(75).SaysOnce("with a checkpoint");
    }

    private Outcome Wrapped(Mpi mpi, string before)
    {
        string[] options = mpi == Mpi.OpenMpi ? ["--allow-run-as-root", "--oversubscribe"] : [];
        string script = sandbox.Script("rank", $"{before}\n'{Checkout.Program}' run plate.toml\nexit $?");
        return sandbox.Execute(Sandbox.Launcher(mpi), [.. options, "-n", "2", script]);
    }
}
