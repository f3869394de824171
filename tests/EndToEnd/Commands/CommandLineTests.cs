using System.Text.Json;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Commands;

public sealed class CommandLineTests : IDisposable
{
    private readonly Sandbox sandbox = Plate.NewSandbox();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void EveryCommandsHelpHasAnExample()
    {
        string help = sandbox.Run("--help").Expect(0).Output;
        string[] commands = [.. help.Split("Commands:\n")[1].Split("\n\n")[0].Split('\n').Where(line => line[2] != ' ').Select(line => line.Trim().Split(' ')[0])];
        Assert.Superset(new HashSet<string> { "run", "check", "mesh", "new", "doctor" }, commands.ToHashSet());
        Assert.All(commands, command => Assert.Contains($"splitlsq {command}", sandbox.Run(command, "--help").Expect(0).Output.Split("Examples:")[1]));
    }

    [Theory]
    [InlineData("Did you mean 'run'?", "rnu", "plate.toml")]
    [InlineData("Did you mean '--resume'?", "run", "--resum", "plate.toml")]
    [InlineData("argument missing", "run")]
    [InlineData("Did you mean 'shared'?", "run", "plate.toml", "--layout", "shard")]
    [InlineData("a whole number from 1", "run", "plate.toml", "-n", "0")]
    [InlineData("1h30m", "run", "plate.toml", "--wall-time", "30")]
    [InlineData("two ranks or more", "run", "plate.toml", "--u-ranks", "1")]
    [InlineData("from 1 to 3, not 4", "check", "plate.toml", "-n", "4", "--u-ranks", "4")]
    [InlineData("absent.toml", "run", "absent.toml", "-n", "2")]
    [InlineData("absent.msh", "mesh", "absent.msh")]
    [InlineData("Did you mean 'heat-sink'?", "new", "heatsink")]
    public void AUsageErrorExitsWith2(string cause, params string[] arguments)
    {
        var outcome = sandbox.Run(arguments).Expect(2);
        outcome.SaysOnce(cause);
        Assert.Equal("", outcome.Output);
    }

    [Fact]
    public void UnderALauncherAUsageErrorIsPrintedOnce() => sandbox.RunOn(Mpi.Mpich, 3, "run", "plate.toml", "--bogus").Expect(2).SaysOnce("Unknown option");

    [Fact]
    public void CheckPlansForAnyNumberOfRanksAndWritesNothing()
    {
        string small = sandbox.Run("check", "plate.toml", "-n", "64", "--u-ranks", "10").Expect(0).Output;
        Assert.Contains("42 of u and 101 of the flux", small);
        Assert.Contains("64, split: 10 for u and 54 for the flux", small);
        var huge = sandbox.Run("check", "plate.toml", "--set", "mesh.cells=[100000, 100000]").Expect(0);
        Assert.Contains("10,000,200,001 of u", huge.Output);
        Assert.Contains("more than", huge.Error);
        Assert.Single(sandbox.Contents("."));
    }

    [Fact]
    public void MeshCountsAndPartitions()
    {
        sandbox.Write("strip.msh", """
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $PhysicalNames
            1
            1 5 "left"
            $EndPhysicalNames
            $Nodes
            4
            1 0 0 0
            2 3 0 0
            3 3 1 0
            4 0 1 0
            $EndNodes
            $Elements
            3
            1 1 2 5 1 4 1
            2 2 2 7 1 1 2 3
            3 2 2 7 1 1 3 4
            $EndElements
            """);

        var mesh = JsonElement.Parse(sandbox.Run("mesh", "strip.msh", "--parts", "2", "--json").Expect(0).Output);

        Assert.Equal((2, 2, 3), (mesh.GetProperty("dimension").GetInt32(), mesh.GetProperty("cells").GetInt32(), mesh.GetProperty("measure").GetDouble()));
        Assert.Equal((2, 1), (mesh.GetProperty("regions").GetProperty("7").GetInt32(), mesh.GetProperty("boundaries").GetProperty("left").GetInt32()));
        Assert.Equal((1, 1), (mesh.GetProperty("partition").GetProperty("imbalance").GetDouble(), mesh.GetProperty("partition").GetProperty("cut").GetInt32()));
        Assert.Contains("in no group: 3 faces", sandbox.Run("mesh", "strip.msh").Expect(0).Output);
    }

    [Fact]
    public void NewListsTheExamplesAndWritesOneWithoutReplacingChanges()
    {
        var folders = Directory.GetDirectories(Checkout.PathOf("examples")).Select(Path.GetFileName).Where(name => name != "library" && !name!.EndsWith(".out", StringComparison.Ordinal));
        Assert.Equal(folders.Order(), sandbox.Run("new").Expect(0).Output.TrimEnd().Split('\n').Select(line => line.Split(' ')[0]).Order());

        sandbox.Run("new", "heat-sink").Expect(0);
        Assert.Equal(File.ReadAllBytes(Checkout.PathOf("examples/heat-sink/heat-sink.msh")), File.ReadAllBytes(sandbox.PathOf("heat-sink.msh")));
        sandbox.Write("heat-sink.toml", "mine");
        sandbox.Run("new", "heat-sink").Expect(2);
        Assert.Equal("mine", sandbox.Read("heat-sink.toml"));
    }
}
