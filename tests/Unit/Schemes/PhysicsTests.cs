using SplitLsq.Algebra;
using SplitLsq.Input;
using SplitLsq.Unit.Cases;

namespace SplitLsq.Unit.Schemes;

/// <summary>The orders of steady, revolved, radiating and melting problems and of wells, and what is refused of them.</summary>
public class PhysicsTests
{
    private const string Square = "mesh = { box = [[0, 0], [1, 1]], cells = [8, 8] }\n";

    [Theory]
    [InlineData(2, 1, "equation.exact=exp(x - y/2)")]
    [InlineData(2, 1, "equation.exact=exp(x - y/2)", "equation.source=-5*u")]
    [InlineData(2, 1, "equation.exact=exp(x - y/2)", "equation.diffusion=1 + u^2", "equation.velocity=['1 + y', 2]")]
    [InlineData(2, 1, "equation.exact=cos(x)*exp(y)", "mesh.axisymmetric=true", "mesh.box=[[0.5, 0], [1.5, 1]]")]
    [InlineData(3, 2, "equation.exact=cos(x)*exp(y)", "mesh.axisymmetric=true", "mesh.shape=quadrilateral", "elements.u=2", "elements.flux=1")]
    [InlineData(2, 1, "equation.exact=300 + 100*exp(x - y)", "units.u=K", "equation.diffusion=0.5",
        "boundary.xmin={ emissivity = 0.5, transfer = 2, ambient = '300 + 100*exp(-y)', flux = '50*exp(-y)' }")]
    [InlineData(2, 1, "equation.exact=(1 + t)*exp(x - y)", "equation.latent_heat=3", "equation.melting=[-5, 9]", "time={ end = 1, steps = 4 }")]
    public void ErrorsFallAtTheOrderOfTheory(double u, double flux, params string[] changes)
    {
        var coarse = Solve(changes).Errors;
        var fine = Solve([.. changes, "mesh.refine=1"]).Errors;
        Assert.Equal(u, Math.Log2(coarse.UL2 / fine.UL2), 0.2);
        Assert.InRange(Math.Log2(coarse.FluxL2 / fine.FluxL2), flux - 0.2, flux + 0.6);
    }

    // Away from a well of unit power, u = −ln(r) / 2π.
    [Fact]
    public void AWellHasOrderTwoAwayFromItself()
    {
        double Error(int refine) => Math.Abs(Math.Log(0.25) / Math.Tau + Solve(
            "point.well={ at = [0.5, 0.5], power = 1 }", "boundary.rest.value=-log((x - 0.5)^2 + (y - 0.5)^2) / (4*pi)", "output.probes.p=[0.75, 0.5]",
            $"mesh.refine={refine}").Simulation.Record.Probes[0].U);
        Assert.Equal(2, Math.Log2(Error(2) / Error(3)), 0.2);
    }

    [Theory]
    [InlineData("has no solution", "equation.source=1")]
    [InlineData("no single solution", "equation.velocity=[1, 0]")]
    [InlineData("depends on t, but the case has no [time]", "boundary.xmin.value=t")]
    [InlineData("cannot be negative", "mesh.axisymmetric=true", "mesh.box=[[-1, 0], [1, 1]]")]
    [InlineData("Say what u is in", "boundary.xmin={ emissivity = 0.5, ambient = 20 }")]
    [InlineData("from 0 to 1", "units.u=K", "boundary.xmin={ emissivity = 80, ambient = 20 }")]
    [InlineData("below absolute zero", "units.u=C", "boundary.xmin={ emissivity = 0.8, ambient = -300 }")]
    [InlineData("ambient, which goes with emissivity", "units.u=C", "boundary.xmin={ emissivity = 0.8 }")]
    [InlineData("outside the mesh", "point.well={ at = [2, 0], power = 1 }")]
    [InlineData("this is a total", "equation.power=x")]
    [InlineData("melting is missing", "equation.latent_heat=1")]
    [InlineData("does not take latent heat", "equation={ latent_heat = 1, melting = 0 }", "time={ end = 1, steps = 2, scheme = 'rui-4' }")]
    [InlineData("does not take a steady start", "equation.initial=steady", "time={ end = 1, steps = 2, scheme = 'rui-1' }")]
    [InlineData("takes even steps only", "time={ end = 1, scheme = 'rui-1' }")]
    [InlineData("lies between two steps", "time={ end = 1, steps = 2, scheme = 'rui-1' }", "output.times=[0.3]")]
    [InlineData("lies outside the run", "time.end=1", "output.times=[2]")]
    [InlineData("only at degree 1", "time={ end = 1, bounded = true }", "elements.u=2")]
    public void BadInputIsRefusedWithItsCause(string words, params string[] changes) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Solve(changes)).Message);

    [Theory]
    [InlineData("No steady state was found", "equation.source=10*exp(u)", "boundary.rest.value=0")]
    [InlineData("below absolute zero", "units.u=K", "boundary.xmin.value=-200", "boundary.xmax={ emissivity = 1, ambient = 0 }")]
    public void AnImpossibleStateStopsTheRun(string words, params string[] changes) =>
        Assert.Contains(words, Assert.Throws<SolveException>(() => Solve(changes)).Message);

    [Fact]
    public void AParameterCalledSteadyKeepsItsMeaning() =>
        Assert.Equal(4, Solve("parameters.steady=4", "equation.initial=steady", "time={ end = 1, steps = 1 }").Simulation.Totals.Progress.Range.Low, 1e-9);

    private static Solving Solve(params string[] changes) => new Solving(SampleCases.Document(Square, changes)).Finish();
}
