using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Checkpoints;

public sealed class StopTests : IDisposable
{
    private static readonly string[] Endless = ["run", "plate.toml", .. Plate.Set("time.end=50000", "output.fields=false")];

    private readonly Sandbox sandbox = Plate.NewSandbox();

    private Results Results => sandbox.Open("plate.out");

    public void Dispose() => sandbox.Dispose();

    // The signal goes to the whole process group, as a terminal's Ctrl+C does.
    [Theory]
    [InlineData("TERM", 1, Mpi.Mpich)]
    [InlineData("USR1", 2, Mpi.Mpich)]
    [InlineData("INT", 2, Mpi.OpenMpi)]
    public void ASignalLeadsToACheckpoint(string signal, int ranks, Mpi mpi)
    {
        sandbox.Environment["SPLITLSQ_MPIEXEC"] = Sandbox.Launcher(mpi);
        using var job = sandbox.Start("setsid", ["env", "--default-signal", Checkout.Program, .. Endless, "-n", $"{ranks}"]);
        job.WaitUntil(() => Plate.RankProcesses(Results).Length == ranks);

        Send(signal, -job.Id);

        job.Wait().Expect(75);
        AssertCheckpointed();
    }

    [Fact]
    public void ASignalToOneRankStopsThemAll()
    {
        using var job = sandbox.StartOn(Mpi.Mpich, 3, Endless);
        job.WaitUntil(() => Plate.RankProcesses(Results).Length == 3);

        Send("TERM", Plate.RankProcesses(Results)[2]);

        job.Wait().Expect(75);
        AssertCheckpointed();
    }

    [Theory]
    [InlineData(Mpi.Mpich)]
    [InlineData(Mpi.OpenMpi)]
    public void RanksDoNotOutliveTheProcessThatStartedThem(Mpi mpi)
    {
        sandbox.Environment["SPLITLSQ_MPIEXEC"] = Sandbox.Launcher(mpi);
        using var job = sandbox.Start(Checkout.Program, [.. Endless, "-n", "2", "--wall-time", "60s"]);
        job.WaitUntil(() => Plate.RankProcesses(Results).Length == 2);

        Send("KILL", job.Id);

        job.Wait(TimeSpan.FromSeconds(10));
        Assert.False(File.Exists(Results.PathOf("summary.json")));
        sandbox.Run("run", "plate.toml").Expect(0);
    }

    [Fact]
    public void TheWallTimeLeadsToACheckpoint()
    {
        sandbox.Run([.. Endless, "--wall-time", "0.5s"]).Expect(75);
        AssertCheckpointed();
    }

    [Fact]
    public void TwoRunsCannotShareAFolder()
    {
        using var job = sandbox.Start(Checkout.Program, Endless);
        job.WaitUntil(() => Plate.RankProcesses(Results).Length == 1);

        Assert.Contains("Another run is writing to plate.out", sandbox.Run("run", "plate.toml", "--force").Expect(2).Error);

        Send("TERM", job.Id);
        job.Wait().Expect(75);
        AssertCheckpointed();
    }

    private void Send(string signal, int target) => sandbox.Execute("bash", "-c", $"kill -s {signal} -- {target}").Expect(0);

    private void AssertCheckpointed()
    {
        int steps = (int)Results["steps"];
        Assert.True(File.Exists(Results.PathOf($"checkpoint/step-{steps:D8}/manifest.json")));
        Assert.Equal(Enumerable.Range(1, steps).Select(step => (double)step), Results.Column("step"));
    }
}
