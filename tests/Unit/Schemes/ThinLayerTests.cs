using SplitLsq.Cases;

namespace SplitLsq.Unit.Schemes;

public class ThinLayerTests
{
    // Classical coarsening of degree 2 and 3 takes 50 to 200 iterations at the middle thickness, and thousands at the least.
    [Theory]
    [InlineData("prism", 1, 12)]
    [InlineData("prism", 2, 30)]
    [InlineData("prism", 3, 40)]
    [InlineData("hexahedron", 2, 40)]
    public void IterationsDoNotGrowAsLayersGetThinner(string shape, int degree, int most)
    {
        foreach (string thickness in new[] { "1", "0.03", "0.001" })
        {
            var record = new Solving(CaseDocument.Parse($$"""
                mesh = { box = [[0, 0, 0], [1, 1, {{thickness}}]], cells = {{12 / degree}}, shape = "{{shape}}" }
                time = { end = 1, steps = 1 }
                equation = { source = "exp(x - y)" }
                boundary = { xmin.value = 1, ymax = { transfer = 3, ambient = 0 } }
                elements = { u = {{degree}}, flux = {{degree - 1}} }
                """, "layers", ".")).Advance();
            Assert.InRange(record.UIterations, 1, most);
            Assert.InRange(record.FluxIterations, 1, 25);
        }
    }

    // With no value and hardly any storage, only the film on the plate's faces holds u. It is f d / (2 h) above the ambient.
    [Fact]
    public void AFilmAloneHoldsAThinPlate()
    {
        var record = new Solving(CaseDocument.Parse("""
            mesh = { box = [[0, 0, 0], [1, 1, 0.002]], cells = 6, shape = "prism" }
            time = { end = 1e9, steps = 1, scheme = "rui-1" }
            equation = { source = "1e5 * (1 + cos(pi * x) / 10)" }
            boundary = { zmin = { transfer = 100, ambient = 0 }, zmax = { transfer = 100, ambient = 0 } }
            elements = { u = 2 }
            output = { probes = { skin = [0.5, 0.5, 0] } }
            """, "plate", ".")).Advance();
        Assert.Equal(1, record.Probes[0].U, 1e-3);
        Assert.InRange(record.UIterations, 1, 35);
    }
}
