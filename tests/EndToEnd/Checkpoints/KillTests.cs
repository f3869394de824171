using System.Diagnostics;
using System.Globalization;
using SplitLsq.EndToEnd.Harness;
using Xunit.Abstractions;

namespace SplitLsq.EndToEnd.Checkpoints;

public sealed class KillTests(ITestOutputHelper output)
{
    // SPLITLSQ_KILLS=20 makes this a longer trial.
    private static readonly int Kills = int.Parse(Environment.GetEnvironmentVariable("SPLITLSQ_KILLS") ?? "3", CultureInfo.InvariantCulture);

    [Fact]
    public void AKilledRankEndsTheJobAndResumingFinishesIt()
    {
        using var sandbox = Plate.NewSandbox();
        string[] options = Plate.Set("time.scheme=bdf2", "equation.memory=0.7", "mesh.cells=[16, 16]", "time.step=0.002", "output.every=10");
        var unbroken = sandbox.Solve("plate.toml", options: options);
        var random = new Random(5);
        for (int kill = 0; kill < Kills; kill++)
        {
            string folder = $"{kill}.out";
            var results = sandbox.Open(folder);
            var (victim, step, inCheckpoint) = (random.Next(3), random.Next(1, 60), kill % 2 == 0);
            sandbox.Environment["SPLITLSQ_MPIEXEC"] = Sandbox.Launcher(kill % 3 == 2 ? Mpi.OpenMpi : Mpi.Mpich);
            using var job = sandbox.Start(Checkout.Program, ["run", "plate.toml", "-n", "3", "--out", folder, .. Plate.Set($"output.checkpoint_every={(inCheckpoint ? 1 : 7)}"), .. options]);
            job.WaitUntil(() => Plate.RankProcesses(results).Length == 3 && File.Exists(results.PathOf("history.csv")));
            using var rank = Process.GetProcessById(Plate.RankProcesses(results)[victim]);
            job.WaitUntil(() => File.ReadLines(results.PathOf("history.csv")).Count() > step && (!inCheckpoint || IsCheckpointing(results)));

            rank.Kill();
            var clock = Stopwatch.StartNew();
            Assert.Contains("--resume", job.Wait(TimeSpan.FromSeconds(10)).Expect(1).Error);
            output.WriteLine($"Rank {victim}, near step {step}: ended in {clock.Elapsed.TotalSeconds:F2} s, {(IsCheckpointing(results) ? "inside" : "outside")} a checkpoint.");

            sandbox.Run(["run", "plate.toml", "--out", folder, "--resume", .. options]).Expect(0);
            Plate.AssertSame(unbroken, results);
        }
    }

    private static bool IsCheckpointing(Results results) =>
        Directory.Exists(results.PathOf("checkpoint")) && Directory.GetDirectories(results.PathOf("checkpoint"), "*.partial").Length > 0;
}
