using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Systems;

public sealed class MetisTests : IDisposable
{
    private static readonly string[] Endless =
        ["run", "plate.toml", "--layout", "shared", .. Plate.Set("mesh.cells=[20, 20]", "time.end=50000", "output.fields=false")];

    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void SigtermDuringAPartitionLeadsToACheckpoint()
    {
        sandbox.Environment["SPLITLSQ_METIS_LIBRARY"] = sandbox.Library("signalling.so", "libmetis.so.5", "signalling_metis.c");
        sandbox.RunOn(Mpi.Mpich, 2, Endless).Expect(75);
        Assert.True(File.Exists(sandbox.PathOf("plate.out/checkpoint/step-00000001/manifest.json")));
    }

    // METIS puts the handler back for one use only. The other rank is held, so that the run cannot end between the two.
    [Fact]
    public void SigtermsAfterAPartitionLeadToACheckpoint()
    {
        using var job = sandbox.StartOn(Mpi.Mpich, 2, Endless);
        job.WaitUntil(() => Plate.RankProcesses(sandbox.Open("plate.out")).Length == 2);
        int[] ranks = Plate.RankProcesses(sandbox.Open("plate.out"));

        sandbox.Signal("STOP", ranks[1]);
        for (int i = 0; i < 3; i++) sandbox.Signal("TERM", ranks[0]);
        sandbox.Signal("CONT", ranks[1]);

        job.Wait().Expect(75).SaysOnce("with a checkpoint");
    }

    [Fact]
    public void AModulesMetisWinsOverTheSystems()
    {
        string library = sandbox.Library("module/lib/libmetis.so.0", "libmetis.so.5");
        sandbox.Environment["LD_LIBRARY_PATH"] = sandbox.PathOf("module/lib");
        sandbox.Run("doctor").Expect(0).SaysOnce($"{library}, with 32-bit indices");
    }

    [Fact]
    public void SeveralRanksWarnOfBisection()
    {
        sandbox.Environment["SPLITLSQ_METIS_LIBRARY"] = sandbox.PathOf("absent.so");
        sandbox.RunOn(Mpi.Mpich, 2, "run", "plate.toml").Expect(0).SaysOnce("warning: METIS was not found");
        Assert.DoesNotContain("METIS", sandbox.Run("run", "plate.toml").Expect(0).Error);
    }
}
