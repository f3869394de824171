using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Checkpoints;

public sealed class RefusalTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void AnUnfinishedRunIsNeitherMisreadNorReplaced()
    {
        sandbox.Run("run", "plate.toml", "--stop-after", "3").Expect(75);
        var before = sandbox.Contents("plate.out");
        string Refusal(params string[] changes) => sandbox.Run(["run", "plate.toml", "--resume", .. Plate.Set(changes)]).Expect(2).Error;

        string all = Refusal("mesh.cells=[6, 6]", "time.scheme=rui-1", "elements.u=2", "elements.flux=1", "time.step=0.1");
        Assert.Contains("the mesh had 60 cells and now has 72", all);
        Assert.Contains("the scheme was independent-2 and is now rui-1", all);
        Assert.Contains("had degree 1 and now has degree 2", all);
        Assert.Contains("had index 0 and now has index 1", all);
        Assert.Contains("the time step was 0.05 and is now 0.1", all);
        Assert.Contains("the mesh has as many cells as before, but not the same ones", Refusal("mesh.cells=[5, 6]"));
        Assert.Contains("the case now ends at step 2", Refusal("time.end=0.1"));
        Assert.Contains("--resume", sandbox.Run("run", "plate.toml").Expect(2).Error);
        Assert.Equal(before, sandbox.Contents("plate.out"));

        sandbox.Run("run", "plate.toml", "--force").Expect(0);
        Assert.Equal(0, sandbox.Open("plate.out")["first_step"]);
    }

    [Fact]
    public void ADamagedCheckpointIsReportedAndThePreviousOneUsed()
    {
        sandbox.RunOn(Mpi.Mpich, 2, "run", "plate.toml", "--stop-after", "5", "--set", "output.checkpoint_every=1").Expect(75);
        Assert.Equal(["step-00000004", "step-00000005"], Checkpoints());
        byte[] piece = File.ReadAllBytes(sandbox.PathOf("plate.out/checkpoint/step-00000005/rank-1.bin"));
        piece[^3] ^= 1;
        File.WriteAllBytes(sandbox.PathOf("plate.out/checkpoint/step-00000005/rank-1.bin"), piece);

        var resumed = sandbox.RunOn(Mpi.Mpich, 3, "run", "plate.toml", "--resume").Expect(0);

        resumed.SaysOnce("step-00000005: the checkpoint is damaged: rank-1.bin does not match its checksum. Using the checkpoint of step 4.");
        Plate.AssertSame(sandbox.Solve("plate.toml"), sandbox.Open("plate.out"));
        Assert.Equal(["step-00000004", "step-00000008"], Checkpoints());

        foreach (string name in Checkpoints()) File.Delete(sandbox.PathOf($"plate.out/checkpoint/{name}/rank-0.bin"));
        Assert.Contains("No whole checkpoint is left", sandbox.Run("run", "plate.toml", "--resume").Expect(2).Error);
    }

    [Fact]
    public void AFullDiskIsReportedAndTheLastGoodCheckpointUsed()
    {
        sandbox.Run("run", "plate.toml", "--stop-after", "3").Expect(75);
        Directory.CreateDirectory(sandbox.PathOf("plate.out/checkpoint/step-00000008.partial"));
        File.CreateSymbolicLink(sandbox.PathOf("plate.out/checkpoint/step-00000008.partial/rank-1.bin"), "/dev/full");

        var failed = sandbox.RunOn(Mpi.Mpich, 2, "run", "plate.toml", "--resume").Expect(1);

        failed.SaysOnce("No space left on device");
        failed.SaysOnce("The checkpoint of step 3 is whole");
        Assert.Equal(["step-00000003"], Checkpoints());
        sandbox.Run("run", "plate.toml", "--resume").Expect(0);
        Plate.AssertSame(sandbox.Solve("plate.toml"), sandbox.Open("plate.out"));
    }

    private string[] Checkpoints() => [.. Directory.GetDirectories(sandbox.PathOf("plate.out/checkpoint")).Select(path => Path.GetFileName(path)).Order()];
}
