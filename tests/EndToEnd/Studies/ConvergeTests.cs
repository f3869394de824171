using SplitLsq.EndToEnd.Harness;
using static SplitLsq.EndToEnd.Studies.Rows;

namespace SplitLsq.EndToEnd.Studies;

public sealed class ConvergeTests : IDisposable
{
    // Steady, and in one dimension linear elements are exact at the nodes.
    private const string Parabola = """
        mesh = { box = [[1], [4]], cells = [6] }
        equation = { source = 2, initial = "(x - 1) * (4 - x)" }
        boundary.rest.value = 0
        time = { end = 1, step = 0.5, scheme = "rui-1" }
        solver.tolerance = 1e-12
        """;

    private readonly Sandbox sandbox = Plate.NewSandbox();

    [Theory]
    [InlineData(1, 0, 2, 1, 1)]
    [InlineData(2, 1, 2, 2, 2)]
    public void OrdersAreThoseOfTheory(int degree, int index, double u, double gradient, double flux)
    {
        string[] changes = Plate.Set($"elements.u={degree}", $"elements.flux={index}", "time.end=2", "time.steps=4");
        var rows = sandbox.Run(["converge", Checkout.PathOf("examples/manufactured/manufactured.toml"), "--json", .. changes]).Expect(0).JsonRows();

        Assert.Equal([128, 512, 2048, 8192], rows.Column("cells"));
        Assert.Equal([4, 8, 16, 32], rows.Column("steps"));
        Assert.True(double.IsNaN(rows[0].Number("orders.u_l2")));
        Assert.Equal(u, rows[3].Number("orders.u_l2"), 0.15);
        Assert.Equal(gradient, rows[3].Number("orders.u_h1"), 0.15);
        Assert.Equal(flux, rows[3].Number("orders.flux_l2"), 0.15);
        Assert.StartsWith("cells,steps,errors.u_l2,errors.u_h1,", sandbox.Read("manufactured.out/converge.csv"));
        Assert.Contains("data-slope=\"2\"", sandbox.Read("manufactured.out/converge.html"));
    }

    [Fact]
    public void WithoutExactTheDifferenceIsTheDistanceOfTheFields()
    {
        sandbox.Write("parabola.toml", Parabola);
        var rows = sandbox.Run("converge", "parabola.toml", "--levels", "3", "--json").Expect(0).JsonRows();

        // Two levels differ by a hat of height h²/4 on each coarse cell, whose norm over the length 3 is that height.
        Assert.True(double.IsNaN(rows[0].Number("errors.u_difference")));
        AssertNear(0.5 * 0.5 / 4, rows[1].Number("errors.u_difference"), 0.002);
        AssertNear(0.25 * 0.25 / 4, rows[2].Number("errors.u_difference"), 0.002);
        Assert.Equal(2, rows[2].Number("orders.u_difference"), 0.01);
        Assert.Equal(1, rows[2].Number("orders.estimate"), 0.01);
    }

    [Fact]
    public void AFluxMeshIsRefinedTooAndRanksDoNotMatter()
    {
        string[] arguments = ["converge", "plate.toml", "--levels", "3", "--json", .. Plate.Set("flux_mesh.box=[[0,0],[1,1]]", "flux_mesh.cells=[4,7]", "time.steps=2")];
        var alone = sandbox.Run(arguments).Expect(0).JsonRows();
        var split = sandbox.Run([.. arguments, "-n", "3"]).Expect(0).JsonRows();

        Assert.InRange(alone[2].Number("orders.estimate"), 0.8, 1.2);
        foreach (string key in new[] { "errors.u_difference", "errors.flux_difference", "errors.estimate" }) AssertNear(alone[2].Number(key), split[2].Number(key), 1e-6);
    }

    [Fact]
    public void AMeshFileIsRefined()
    {
        var rows = sandbox.Run(["converge", Checkout.PathOf("examples/nafems-t3/nafems-t3.toml"), "--levels", "2", "--json", .. Plate.Set("mesh.refine=1", "time.steps=4")]).Expect(0).JsonRows();
        var given = sandbox.Solve(Checkout.PathOf("examples/nafems-t3/nafems-t3.toml"), options: Plate.Set("mesh.refine=2", "time.steps=8"));
        Assert.Equal(given["mesh.cells"], rows[1].Number("cells"));
        AssertNear(given["estimate"], rows[1].Number("errors.estimate"), 1e-9);
    }

    [Fact]
    public void LevelsThatCannotFitAreRefusedBeforeAnyRun()
    {
        var outcome = sandbox.Run("converge", "plate.toml", "--levels", "1000").Expect(2);
        Assert.Matches(@"at most --levels \d+\.\s+The run needs about .* of memory", outcome.Error);
        Assert.DoesNotContain("Level 1 of", outcome.Error);
        Assert.False(Directory.Exists(sandbox.PathOf("plate.out")));
    }

    [Fact]
    public void AFailedLevelKeepsThoseBeforeIt()
    {
        // Only the third level has a step at t = 1/8.
        sandbox.Write("parabola.toml", Parabola);
        var outcome = sandbox.Run("converge", "parabola.toml", "--set", "equation.source=1 / (t - 0.125)").Expect(3);
        Assert.Contains("did not finish", outcome.Output);
        Assert.Equal(["cells", "6", "12", ""], sandbox.Read("parabola.out/converge.csv").Split('\n').Select(line => line.Split(',')[0]));
    }

    public void Dispose() => sandbox.Dispose();
}
