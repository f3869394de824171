using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Systems;

/// <summary>A cluster's disk, as strace makes it: one that reports a full quota late, and one that has no locks.</summary>
public sealed class DiskTests : IDisposable
{
    private const string NoLocks = "flock:error=ENOSYS";
    private const string Taken = "Another run is writing to plate.out";

    private static readonly string[] Endless = ["run", "plate.toml", .. Plate.Set("time.end=50000", "output.fields=false")];

    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    // A resumed run syncs seven times up to its checkpoint: the history twice, the pictures, the piece, the manifest and two folders.
    [Fact]
    public void WhicheverSyncFailsTheRunFailsAndKeepsTheLastGoodCheckpoint()
    {
        sandbox.Run("run", "plate.toml", "--stop-after", "3").Expect(75);
        string[] good = sandbox.Contents("plate.out/checkpoint/step-00000003");
        for (int call = 1; call <= 7; call++)
        {
            var failed = sandbox.Execute("strace", Shims.Failing($"fsync:error=EDQUOT:when={call}", "run", "plate.toml", "--resume"));

            failed.Expect(1).SaysOnce("Disk quota exceeded");
            failed.SaysOnce("The checkpoint of step 3 is whole");
            Assert.Equal(good, sandbox.Contents("plate.out/checkpoint/step-00000003"));
        }

        sandbox.Run("run", "plate.toml", "--resume").Expect(0);
        Plate.AssertSame(sandbox.Solve("plate.toml"), sandbox.Open("plate.out"));
    }

    [Fact]
    public void AFrameThatFailsOnClosingFailsTheRun()
    {
        string frame = sandbox.PathOf("plate.out/fields/step-000002-0.vtu");
        var failed = sandbox.Execute("strace", ["-P", frame, .. Shims.Failing("close:error=EDQUOT", "run", "plate.toml")]);
        failed.Expect(1).SaysOnce($"Disk quota exceeded : '{frame}'");
    }

    [Fact]
    public void ADiskThatCannotSyncIsStillWrittenTo()
    {
        sandbox.Execute("strace", Shims.Failing("fsync:error=EINVAL", "run", "plate.toml")).Expect(0);
        Assert.Equal(8, sandbox.Open("plate.out")["steps"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ALiveRunIsNamedBeforeItsCheckpointAndADeadOneHoldsNothing(bool hasLocks)
    {
        Job Start(params string[] arguments) =>
            hasLocks ? sandbox.Start(Checkout.Program, arguments) : sandbox.Start("strace", Shims.Failing(NoLocks, arguments));
        using var job = Start([.. Endless, "--set", "output.checkpoint_every=5"]);
        job.WaitUntil(() => Plate.Log(sandbox.Open("plate.out")).Any(entry => $"{entry}".Contains("Wrote the checkpoint")));

        using var second = Start("run", "plate.toml");
        second.Wait().Expect(2).SaysOnce(Taken);

        sandbox.Signal("KILL", Plate.RankProcesses(sandbox.Open("plate.out"))[0]);
        job.Wait();
        using var third = Start([.. Endless, "--resume", "--stop-after", "1"]);
        third.Wait().Expect(75);
    }

    // Lustre's localflock grants a lock to each node.
    [Fact]
    public void ARunOnAnotherNodeKeepsTheFolderWhileItRenewsItsLease()
    {
        sandbox.Write("plate.out/.splitlsq", "");
        sandbox.Write("plate.out/.splitlsq-lease", "other-node 1 0\n");
        using (sandbox.Start("bash", "-c", "for i in {1..1200}; do echo other-node 1 $i 1<>plate.out/.splitlsq-lease; sleep 0.1; done"))
            sandbox.Run("run", "plate.toml", "--force").Expect(2).SaysOnce(Taken);

        sandbox.Run("run", "plate.toml").Expect(0);
        Assert.False(File.Exists(sandbox.PathOf("plate.out/.splitlsq-lease")));
    }
}
