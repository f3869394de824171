using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Commands;

public sealed class LaunchTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void DoctorTriesTwoRanks() =>
        Assert.Matches(@"2 ranks on 1 node exchanged messages through MPICH.*\nMessages +[\d.]+ microseconds each way, and [\d.]+ \w+/s", sandbox.Run("doctor").Expect(0).Output);

    [Fact]
    public void WithoutMpiOneProcessRunsAndSeveralSayWhatToInstall()
    {
        sandbox.Environment["SPLITLSQ_MPI_LIBRARY"] = sandbox.PathOf("absent.so");

        Assert.Equal("none", sandbox.Solve("plate.toml").At("ranks.mpi").GetString());
        Assert.Contains("apt-get install mpich", sandbox.Run("run", "plate.toml", "-n", "2").Expect(1).Error);
        Assert.Contains("apt-get install mpich", sandbox.Run("doctor").Expect(1).Error);
        sandbox.RunOn(Mpi.Mpich, 2, "run", "plate.toml").Expect(1).SaysOnce("its library did not load");
    }

    [Fact]
    public void UnderOpenMpiOnlyOneRankPrintsAndWithNoEscapeCodes()
    {
        sandbox.Environment["TERM"] = "xterm";

        var outcome = sandbox.RunOn(Mpi.OpenMpi, 3, "run", "plate.toml", "-n", "2").Expect(0);

        Assert.StartsWith("Reached t = 0.4", outcome.Output);
        outcome.SaysOnce("Open plate.out/report.html");
        outcome.SaysOnce("step 4 of 8");
        outcome.SaysOnce("-n 2 is ignored");
        Assert.DoesNotContain(outcome.Output + outcome.Error, c => char.IsControl(c) && c != '\n');
        Assert.StartsWith("Open MPI", sandbox.Open("plate.out").At("ranks.mpi").GetString());
    }

    [Fact]
    public void ATerminalShowsABarAlsoOnSeveralRanks()
    {
        sandbox.Environment["TERM"] = "xterm";
        string screen = sandbox.Execute("script", "--quiet", "--return", "--command", $"'{Checkout.Program}' run plate.toml -n 2", "/dev/null").Expect(0).Output;
        Assert.Matches(@"\r\[#+\.+\] step 1 of 8, t = 0.05, [\d.]+ s left", screen);
        Assert.Matches(@"\r +\rReached t = 0.4", screen);
    }

    [Fact]
    public void BothStreamsCanShareAFileAndQuietLeavesOnlyResults()
    {
        sandbox.Execute("sh", "-c", "\"$0\" run plate.toml >log 2>&1", Checkout.Program).Expect(0);
        Assert.Matches(@"(?s)^Case +Plate\n.*step 8 of 8.*Reached", sandbox.Read("log"));
        Assert.Equal("", sandbox.Run("run", "plate.toml", "--quiet").Expect(0).Error);
    }
}
