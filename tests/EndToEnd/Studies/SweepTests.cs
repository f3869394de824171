using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Studies;

public sealed class SweepTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    // A wall of thickness 2 between a and 0 conducts k a / 2.
    public SweepTests() => sandbox.Write("wall.toml", """
        title = "<b>A wall"
        parameters = { k = 1, a = 1 }
        mesh = { box = [[0, 0], [2, 1]], cells = 4 }
        equation = { diffusion = "k", initial = "a * (1 - x / 2)" }
        boundary = { xmin.value = "a", xmax.value = 0 }
        time = { end = 1, steps = 2 }
        output.probes = { middle = [1, 0.5] }
        """);

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("1")]
    [InlineData("3")]
    public void EveryCombinationHasItsRowInOrder(string ranks)
    {
        string[] options = ["--vary", "parameters.k=1,max(2, 4)", "--vary", "parameters.a=6,2", "--vary", "mesh.cells=[8,4],2", "--json"];
        var rows = sandbox.Run(["sweep", "wall.toml", "-n", ranks, .. options]).Expect(0).JsonRows();
        Assert.Equal([3, 3, 1, 1, 12, 12, 4, 4], rows.Column("outflow.xmax").Select(value => Math.Round(value, 5)));
        Assert.Equal([3, 3, 1, 1, 3, 3, 1, 1], rows.Column("probes.middle.u").Select(value => Math.Round(value, 5)));
        Assert.StartsWith("vary.parameters.k,vary.parameters.a,vary.mesh.cells,", sandbox.Read("wall.out/sweep.csv"));
        string page = sandbox.Read("wall.out/sweep.html");
        Assert.Contains("data-x-label=\"parameters.a\"", page);
        Assert.DoesNotContain("<b>A wall", page);
    }

    [Fact]
    public void FewerRunsThanRanksAreSolvedByAll()
    {
        var rows = sandbox.Run("sweep", "wall.toml", "-n", "3", "--vary", "parameters.k=2,8", "--json").Expect(0).JsonRows();
        Assert.Equal([1, 4], rows.Column("outflow.xmax").Select(value => Math.Round(value, 5)));
    }

    [Fact]
    public void AFailedRunLosesNoOther()
    {
        var outcome = sandbox.Run("sweep", "wall.toml", "-n", "2", "--vary", "parameters.k=2,-x,8", "--json").Expect(3);
        outcome.SaysOnce("1 of the 3 runs failed. With parameters.k = -x");
        Assert.Equal([false, true, false], outcome.JsonRows().Select(row => row.GetProperty("failed").GetBoolean()));
        Assert.Equal(4, outcome.JsonRows()[2].GetProperty("outflow").GetProperty("xmax").GetDouble(), 1e-5);
        Assert.DoesNotContain("\n-x", sandbox.Read("wall.out/sweep.csv"));
    }

    [Theory]
    [InlineData("parameters.k=1,-1", "The run with parameters.k = -1 cannot start")]
    [InlineData("parameters.k=1,,2", "is not KEY=a,b,c")]
    [InlineData("mesh.cell=1,2", "Did you mean 'cells'?")]
    public void BadValuesAreRefusedBeforeAnyRun(string variation, string cause)
    {
        var outcome = sandbox.Run("sweep", "wall.toml", "--vary", variation).Expect(2);
        outcome.SaysOnce(cause);
        Assert.DoesNotContain("Run 1", outcome.Error);
        Assert.False(Directory.Exists(sandbox.PathOf("wall.out")));
    }
}
