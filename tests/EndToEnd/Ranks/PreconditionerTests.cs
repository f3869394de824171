using SplitLsq.EndToEnd.Harness;
using SplitLsq.Shared;

namespace SplitLsq.EndToEnd.Ranks;

public sealed class PreconditionerTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    // u = x carries 1 through the cube, whatever the other conductivities are.
    [Theory]
    [InlineData(1, 0, 0.07)]
    [InlineData(3, 0, 0.07)]
    [InlineData(2, 1, 0.12)]
    public void AnAnisotropyOfAThousandAcrossTetrahedraTakesFewIterations(int ranks, int index, double size)
    {
        sandbox.Write("cube.geo", "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 1, 1, 1};\n");
        sandbox.Write("cube.toml", FormattableString.Invariant($$"""
            mesh = { file = "cube.geo", size = {{size}} }
            equation.diffusion = [1, 1, 0.001]
            boundary = { xmin.value = 0, xmax.value = 1 }
            elements.flux = {{index}}
            output.fields = false
            """));
        var results = sandbox.Solve("cube.toml", ranks, options: ["--layout", "shared"]);
        Assert.Equal(1, results["outflow.xmin"], 1e-6);
        Assert.InRange(results["iterations.flux.max"], 1, 40);
    }

    [Fact]
    public void LevelsThatAreGatheredKeepTheAnswerAndTheIterations()
    {
        string path = Trial.TwoMaterials(new ShuffledMesh("hexahedron", 4)).WithScheme("bdf2").With("mesh = { file = 'u.msh', refine = 3 }").WriteTo(sandbox.Folder);
        Results alone = sandbox.Solve(path), spread = sandbox.Solve(path, 8, options: ["--layout", "shared"]);
        Assert.InRange(spread["errors.flux_l2"] + spread["errors.u_l2"], 0, 1e-8);
        Assert.InRange(spread["iterations.flux.max"], 1, alone["iterations.flux.max"] + 4);
    }
}
