using SplitLsq.Meshes;
using SplitLsq.Shared;

namespace SplitLsq.Unit.Schemes;

public class BalanceTests
{
    // The lowest-order σ·n is constant along an edge, so its midpoint gives the outflow.
    [Theory]
    [InlineData("independent-1", "triangle")]
    [InlineData("independent-1", "quadrilateral")]
    [InlineData("independent-2", "quadrilateral")]
    [InlineData("independent-2", "mixed")]
    [InlineData("liu", "mixed")]
    public void TheCellValueAndTheFluxBalanceInEveryCell(string scheme, string shape)
    {
        const double Dt = 0.125;
        double rightCapacity = scheme == "liu" ? 1 : 3;
        var solving = Solving.Start(new Trial(new ShuffledMesh(shape, 6) { Zigzag = 0.3 }) { Steps = 4 }.WithScheme(scheme).With(
            "equation = { diffusion = '1 + x*y', source = '1 + t*x - 2*y', initial = 'sin(3*x) + y' }",
            $"region.right.capacity = {rightCapacity}",
            "boundary = { xmin.value = 'y + t', ymin.flux = 'x - t', xmax = { transfer = 2, ambient = 'y^2' } }"));
        List<double[]> levels = [[.. solving.Simulation.TakeSnapshot()!.UCell!]];
        for (int step = 1; step <= 4; step++)
        {
            solving.Advance();
            var fields = solving.Simulation.TakeSnapshot()!;
            levels.Insert(0, [.. fields.UCell!]);
            double[] weights = scheme == "independent-2" && step > 1 ? [1.5, -2, 0.5] : [1, -1];
            for (int cell = 0; cell < fields.Mesh.CellCount; cell++)
            {
                double rate = (fields.Region[cell] == 2 ? rightCapacity : 1) * weights.Select((weight, level) => weight * levels[level][cell]).Sum() / Dt;
                Triple[] corners = [.. fields.Mesh.VerticesOf(cell).ToArray().Select(vertex => fields.Mesh.Vertex(vertex))];
                double imbalance = corners.Zip([.. corners[1..], corners[0]], (a, b) =>
                {
                    (double area, var centre) = (a.Cross(b).Z / 2, 1.0 / 3 * (a + b));
                    double[] flux = solving.Simulation.Evaluate([(0.5 * (a + b)).ToArray(2)])[0]!.Flux;
                    return area * (rate - (1 + step * Dt * centre.X - 2 * centre.Y)) + Triple.From(flux).Cross(b - a).Z;
                }).Sum();
                Assert.Equal(0, imbalance, 1e-10);
            }
        }
    }

    [Theory]
    [InlineData("rui-1", false)]
    [InlineData("rui-3", false)]
    [InlineData("independent-2", false)]
    [InlineData("ohm-shin", true)]
    public void TheImbalanceFallsWithTheMeshSize(string scheme, bool flows)
    {
        var trial = Trial.InTime(new ShuffledMesh("mixed", 8), scheme, steps: 8).WithElements(1, 0);
        if (flows) trial = trial.WithFlow("0.5 + y/4", "0.3");
        var (coarse, fine) = (Solving.Finish(trial).Simulation.Record.Balance, Solving.Finish(trial.Halved()).Simulation.Record.Balance);
        Assert.True(Math.Abs(fine.Imbalance) < Math.Abs(coarse.Imbalance) / 2 && Math.Abs(fine.Imbalance) < 0.01 * Math.Abs(fine.Stored), $"{coarse}, then {fine}");
    }

    // u = (1 + t)(x² + xy), with c = 2, A = 3 and d = (1, 0), integrated by hand up to t = 1/2.
    [Fact]
    public void TheTermsOfTheBalanceAreTheExactIntegrals()
    {
        var solved = Solving.Finish(new Trial(new ShuffledMesh("triangle", 8)) { Steps = 64 }.WithElements(2, 1).WithFlow("1", "0").With(
            "equation.exact = '(1 + t)*(x^2 + x*y)'", "equation.capacity = 2", "equation.diffusion = 3"));
        var balance = solved.Simulation.Record.Balance;
        const double Stored = 7.0 / 12, Outflow = -6 * 0.625, Convected = 1.5 * 0.625;
        double[] exact = [Stored, Outflow, Convected, Stored + Outflow + Convected, 2.25, -11.25, 2.25, -2.25];
        double[] computed = [balance.Stored, balance.Outflow, balance.Convected, balance.Source, .. solved.Simulation.Record.Outflow[1..]];
        Assert.Equal(exact, computed, (a, b) => Math.Abs(b / a - 1) < 1e-3);
    }
}
