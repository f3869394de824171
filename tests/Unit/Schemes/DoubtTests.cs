using SplitLsq.Algebra;
using SplitLsq.Meshes;
using SplitLsq.Runs;
using SplitLsq.Unit.Cases;

namespace SplitLsq.Unit.Schemes;

/// <summary>A run that cannot be right must say so, and one that is must not.</summary>
public class DoubtTests
{
    // u = exp(−π² t) sin(πx), at a degree that leaves the error to the steps.
    private const string Decay = """
        mesh = { box = [[0], [1]], cells = [16] }
        elements.u = 3
        equation.initial = "sin(pi*x)"
        boundary.rest.value = 0
        time = { end = 0.2, steps = 10 }
        output.probes.mid = [0.5]
        """;

    [Theory]
    [InlineData("rui-1")]
    [InlineData("rui-3")]
    [InlineData("ohm-shin")]
    [InlineData("bdf2")]
    [InlineData("auto")]
    public void TheErrorInTimeIsEstimatedWithinAFactorOfThree(string scheme)
    {
        var simulation = Solve(Decay, $"time.scheme={scheme}", "time.steps=20", "equation.source=10*sin(pi*x)*(pi^2*sin(20*t) + 20*cos(20*t))").Simulation;
        double error = Math.Abs(simulation.Record.Probes[0].U - Math.Exp(-0.2 * Math.PI * Math.PI) - 10 * Math.Sin(4));
        Assert.InRange(simulation.Totals.Progress.Error / error, 1.0 / 3, 3);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-3)]
    [InlineData(1e-5)]
    public void ChosenStepsMeetTheirTolerance(double tolerance)
    {
        var solved = Solve(Decay, FormattableString.Invariant($"time={{ end = 0.2, tolerance = {tolerance:e} }}"));
        Assert.Equal(Math.Exp(-0.2 * Math.PI * Math.PI), solved.Simulation.Record.Probes[0].U, 3 * tolerance);
        Assert.Empty(DoubtsOf(solved));
    }

    [Theory]
    [InlineData("steps are too long", "time.scheme=rui-1", "time.steps=3")]
    [InlineData("a pulse within the step", "time.scheme=rui-1", "time.steps=100", "equation.source=if(0.1005 < t < 0.1006, 1, 0)")]
    [InlineData("a pulse within the step", "time.scheme=bdf2", "boundary.xmin.value=if(0.105 < t < 0.106, 1, 0)")]
    [InlineData("beyond the bounds", "elements.u=1", "equation.initial=0", "boundary.xmin.value=1", "time.end=1e-4")]
    [InlineData("balance is off", "elements.u=1", "mesh.cells=[2]")]
    public void ADoubtfulRunWarns(string words, params string[] changes) =>
        Assert.Contains(DoubtsOf(Solve(Decay, changes)), doubt => doubt.Contains(words, StringComparison.Ordinal));

    [Theory]
    [InlineData("bdf2", @"did not converge at step \d+.*near \(.*time.scheme")]
    [InlineData("auto", @"did not converge at step \d+, t = 0\.99.*runs away")]
    public void AnIterationThatCannotConvergeStopsWithThePlaceAndAdvice(string scheme, string message)
    {
        string[] changes = [$"time.scheme={scheme}", "time.end=2", "elements.u=1", "equation={ initial = 1, source = 'u^2' }", "boundary={}"];
        Assert.Matches(message, Assert.Throws<SolveException>(() => Solve(Decay, changes)).Message);
    }

    // With c = 1 + u², H = u + u³/3. The two-point rule that the solver stores by is applied here to the nodal values.
    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e3)]
    public void TheFluxOfBdf2BalancesInEveryCell(double dt)
    {
        var solving = new Solving(SampleCases.Document(
            Decay, "elements.u=1", "equation.capacity=1 + u^2", "equation.diffusion=0.2 + u^2", "equation.source=x", "solver.tolerance=1e-13",
            FormattableString.Invariant($"time={{ end = {dt:e}, steps = 1, scheme = 'bdf2' }}")));
        double[][] nodes = [.. Enumerable.Range(0, 17).Select(i => new Triple(i / 16.0, 0, 0).ToArray(1))];
        var before = solving.Simulation.Evaluate(nodes);
        var after = solving.Finish().Simulation.Evaluate(nodes);
        for (int cell = 0; cell < 16; cell++)
        {
            double Enthalpy(SplitLsq.Schemes.Results.PointValue?[] values) => new[] { -1, 1 }
                .Select(side => double.Lerp(values[cell]!.U, values[cell + 1]!.U, 0.5 + side / Math.Sqrt(12))).Sum(u => (u + u * u * u / 3) / 32);
            double outflow = after[cell + 1]!.Flux[0] - after[cell]!.Flux[0];
            Assert.Equal((cell + 0.5) / 256, (Enthalpy(after) - Enthalpy(before)) / dt + outflow, 1e-8);
        }
    }

    private static Solving Solve(string text, params string[] changes) => new Solving(SampleCases.Document(text, changes)).Finish();

    private static IEnumerable<string> DoubtsOf(Solving solved) =>
        Doubts.Of(solved.Plan.Problem, solved.Simulation.Totals, solved.Simulation.KnowsItsData);
}
