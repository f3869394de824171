using SplitLsq.Unit.Cases;

namespace SplitLsq.Unit.Schemes;

/// <summary>
/// The expected values are those of DOLFINx 0.5.2 with MUMPS, for the same meshes, elements, quadrature degree and time steps:
/// the L² norms of u and σ, and the outflow through a side with a value and one with transfer. The meshes are so coarse that
/// a different discretization would not pass.
/// </summary>
public class PeerTests
{
    private const string Case = """
        mesh = { box = [[0, 0], [1.5, 1]], cells = [4, 3], shape = "triangle" }
        time = { end = 0.4, steps = 5 }
        solver.tolerance = 1e-12
        [equation]
        capacity = "1 + x/2"
        diffusion = ["1 + y/2", "0.5 + x/4"]
        source = "(1 + x*y)*cos(3*t)"
        initial = "1 + x*y - y^2/2"
        [boundary]
        xmin.value = "1 - y^2/2 + sin(2*t)"
        xmax.flux = "t*y - y - 0.5"
        ymin = { transfer = "2 + x", ambient = "1 + x*t" }
        ymax.flux = "0.3*x - t"
        """;

    private static readonly string[] Solid =
    [
        "mesh.box=[[0, 0, 0], [1.5, 1, 0.8]]", "mesh.cells=[3, 2, 2]", "equation.diffusion=['1 + y/2', '0.5 + x/4', '1 + z']",
        "boundary.zmax.transfer=3", "boundary.zmax.ambient=x - t",
    ];

    private static readonly string[] Nonlinear =
        ["equation.capacity=1 + x/2 + u^2/10", "equation.diffusion=['1 + u^2/4', '0.5 + x/4']", "equation.source=(1 + x*y)*cos(3*t) - u^2/2"];

    [Theory]
    [InlineData("triangle", 1.979619354, 0.7392669963, -0.3491980844, 0.5371777836)]
    [InlineData("quadrilateral", 1.97272645, 0.7398396147, -0.4031987052, 0.5925483271)]
    [InlineData("tetrahedron", 1.465273158, 1.567667172, -1.482882729, -0.02737198788)]
    [InlineData("hexahedron", 1.471091661, 1.545847505, -1.642380075, -0.03013663377)]
    public void EachShapeAgreesAtLowestOrder(string shape, params double[] expected) => AssertAgrees(
        expected, [$"mesh.shape={shape}", "time.scheme=independent-2", "elements.quadrature=4", .. shape is "tetrahedron" or "hexahedron" ? Solid : []]);

    [Theory]
    [InlineData("rui-1", 1.974032387, 0.7543239966, -0.4384416027, 0.5946602058)]
    [InlineData("rui-2", 1.97901276, 0.7541690983, -0.4413492913, 0.5941390048)]
    [InlineData("rui-3", 1.982779181, 0.7560083102, -0.4450455322, 0.6224741232)]
    [InlineData("independent-1", 1.974032387, 0.7541690983, -0.4413492913, 0.5941390048)]
    [InlineData("independent-2", 1.978584377, 0.7542321882, -0.4202593018, 0.612636613)]
    [InlineData("rui-4", 1.790786441, 0.8027101539, -1.147985261, 0.2985542547)]
    [InlineData("yang-1", 1.788463387, 0.8362787372, -1.247040905, 0.2822011682)]
    [InlineData("yang-2", 1.787820199, 0.8326937615, -1.263506523, 0.3037682766)]
    [InlineData("guo-fu", 1.922163233, 1.03511519, -0.3602847462, 0.8211017921)]
    [InlineData("ohm-shin", 1.840682942, 0.8913667864, -1.449204186, 0.3334129611)]
    public void EachSchemeAgreesAtSecondOrder(string scheme, params double[] expected)
    {
        const string Memory = "equation.memory=2 + x", Relaxation = "equation.relaxation=0.1 + u^2/20";
        string[] terms = scheme switch
        {
            "rui-4" or "yang-1" or "yang-2" => Nonlinear,
            "guo-fu" => [Memory],
            "ohm-shin" => [.. Nonlinear, Relaxation],
            _ => [],
        };
        AssertAgrees(expected, [$"time.scheme={scheme}", "elements.u=2", "elements.flux=1", "elements.quadrature=6", .. terms]);
    }

    // On a linear problem it has the u of independent-2.
    [Fact]
    public void TheUOfBdf2Agrees()
    {
        var solved = new Solving(SampleCases.Document(Case, "time.scheme=bdf2", "elements.u=2", "elements.quadrature=6")).Finish();
        Assert.Equal(1.978584377, solved.Simulation.Measure().UNorm, 1e-5);
    }

    private static void AssertAgrees(double[] expected, string[] settings)
    {
        var solved = new Solving(SampleCases.Document(Case, settings)).Finish();
        var norms = solved.Simulation.Measure();
        double[] computed = [norms.UNorm, norms.FluxNorm, solved.Outflow("xmin"), solved.Outflow("ymin")];
        Assert.Equal(expected, computed, (peer, ours) => Math.Abs(ours / peer - 1) < 1e-5);
    }
}
