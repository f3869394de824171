using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Systems;

/// <summary>Most of these run tests/RankProgram, which holds the checks.</summary>
public sealed class MessageTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(4)]
    [InlineData(11)]
    public void CollectivesDeliverWithoutTalkingToEveryRank(int ranks) =>
        Assert.Equal($"4 passed on {ranks} ranks\n", Run("-n", $"{ranks}", "dotnet", Shims.RankProgram, "collectives").Output);

    // From nine ranks on, data for all are relayed.
    [Fact]
    public void ARunThatIsResumedOnTenRanksEndsAsOneProcessDoes()
    {
        sandbox.Run("run", "plate.toml", "--stop-after", "6").Expect(75);
        sandbox.RunOn(Mpi.Mpich, 10, "run", "plate.toml", "--resume", "--u-ranks", "1").Expect(0);
        Plate.AssertSame(sandbox.Solve("plate.toml"), sandbox.Open("plate.out"));
    }

    [Fact]
    public void AnArrayMayBeLongerThanMpiCanCount() =>
        Assert.Equal("1 passed on 2 ranks\n", Run("-n", "2", "dotnet", Shims.RankProgram, "long-array").Output);

    // Level 2 is MPI_THREAD_SERIALIZED. With -pmi-port the launcher does not announce the size.
    [Fact]
    public void TheLibraryAsksMpiForTheSizeAndEndsItOnTheThreadThatBeganIt()
    {
        sandbox.Environment["SPLITLSQ_MPI_LIBRARY"] = sandbox.Library("watched.so", "libmpich.so.12", "one_thread_mpi.c");

        var outcome = Run("-pmi-port", "-n", "2", "dotnet", Shims.RankProgram, "library");

        Assert.Equal("2 ranks, finished: True\n", outcome.Output);
        Assert.Equal("Level 2, ended on the same thread.\nLevel 2, ended on the same thread.\n", outcome.Error);
    }

    private Outcome Run(params string[] arguments) => sandbox.Execute(Sandbox.Launcher(Mpi.Mpich), arguments).Expect(0);
}
