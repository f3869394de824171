using SplitLsq.Formulas;
using SplitLsq.Schemes.Problems;
using SplitLsq.Unit.Formulas;
using static SplitLsq.Formulas.FormulaParser;
using static SplitLsq.Unit.Cases.SampleCases;

namespace SplitLsq.Unit.Cases;

/// <summary>The expected fluxes and sources are worked out on paper, for u = x² y t + x.</summary>
public class ExactSolutionTests
{
    private const string Exact = "equation.exact = 'x^2*y*t + x'\n";

    [Theory]
    [InlineData("capacity = 3", "-(2*x*y*t + 1)", "-x^2*t", "3*x^2*y - 2*y*t")]
    [InlineData("source = 'sin(x)'", "-(2*x*y*t + 1)", "-x^2*t", "x^2*y - 2*y*t")]
    [InlineData("diffusion = [2, 'y']", "-2*(2*x*y*t + 1)", "-y*x^2*t", "x^2*y - 4*y*t - x^2*t")]
    [InlineData("diffusion = [[2, 1], [1, 3]]", "-2*(2*x*y*t + 1) - x^2*t", "-(2*x*y*t + 1) - 3*x^2*t", "x^2*y - 4*y*t - 4*x*t")]
    [InlineData("velocity = ['u', 5]", "-(2*x*y*t + 1)", "-x^2*t", "x^2*y - 2*y*t + (x^2*y*t + x)*(2*x*y*t + 1) + 5*x^2*t")]
    [InlineData("memory = 't'", "-(2*x*y*t + 1) - t*(x*y*t^2 + t)", "-x^2*t - x^2*t^3/2", "x^2*y - 2*y*t - y*t^3")]
    [InlineData("relaxation = 'x'", "-(2*x*y*t + 1) - 2*x^2*y", "-x^2*t - x^3", "x^2*y - 2*y*t - 4*x*y")]
    [InlineData("diffusion = 'u'", "-(x^2*y*t + x)*(2*x*y*t + 1)", "-(x^2*y*t + x)*x^2*t", "x^2*y - (2*x*y*t + 1)^2 - x^4*t^2 - (x^2*y*t + x)*2*y*t")]
    [InlineData("capacity = 'u'", "-(2*x*y*t + 1)", "-x^2*t", "(x^2*y*t + x)*x^2*y - 2*y*t")]
    [InlineData("source = 'u^2'", "-(2*x*y*t + 1)", "-x^2*t", "u^2 - (x^2*y*t + x)^2 + x^2*y - 2*y*t")]
    public void EveryTermEntersTheFluxAndTheSource(string term, string fluxX, string fluxY, string source)
    {
        var material = Bind($"{Square}{Exact}equation.{term}").Problem.Materials[0];
        static double Sample(Formula formula) => formula.At(x: 0.7, y: 1.9, t: 1.3, u: 4.1);
        Sampling.AssertClose(Sample(Parse(fluxX)), Sample(material.Exact!.Flux[0]));
        Sampling.AssertClose(Sample(Parse(fluxY)), Sample(material.Exact.Flux[1]));
        Sampling.AssertClose(Sample(Parse(fluxX).Derivative(Variable.X) + Parse(fluxY).Derivative(Variable.Y)), Sample(material.Exact.Divergence));
        Sampling.AssertClose(Sample(Parse(source)), Sample(material.Source.Components[0]));
        Assert.Equal(Parse(source).DependsOn(Variable.U), material.Source.Components[0].DependsOn(Variable.U));
        Assert.Equal(Parse("x"), material.Initial.Components[0]);
    }

    [Fact]
    public void UnnamedFacesAndTheWordExactTakeTheirDataFromIt()
    {
        var sides = Bind($"{Square}{Exact}boundary.xmin.flux = 'exact'\nboundary.xmax = {{ transfer = 2, ambient = 'exact' }}").Problem.Boundaries;
        Assert.Equal([BoundaryKind.Flux, BoundaryKind.Transfer, BoundaryKind.Value, BoundaryKind.Value], sides.Skip(1).Select(side => side.Kind));
        Assert.All(sides, side => Assert.Null(side.Data));
    }

    [Fact]
    public void EachRegionMayHaveItsOwn()
    {
        var materials = Bind(Part + "region.copper = { exact = 'x', diffusion = 4 }\nregion.2.exact = '4*x - 3'").Problem.Materials;
        Assert.All(materials, material => Assert.Equal(-4, material.Exact!.Flux[0].ConstantValue));
        Assert.Equal(Parse("4*x - 3"), materials[2].Exact!.U);
    }
}
