using SplitLsq.EndToEnd.Harness;
using SplitLsq.Shared;

namespace SplitLsq.EndToEnd.Meshes;

public sealed class CurvedAndLayeredTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    // The wall and the film are resistances in series. Straight sides miss the outflow by 0.7 %.
    [Fact]
    public void ACoarseRingOfSecondOrderHasItsTrueResistance()
    {
        Mesh("""
            SetFactory("OpenCASCADE");
            Circle(1) = {0, 0, 0, 1}; Circle(2) = {0, 0, 0, 2}; Curve Loop(1) = {1}; Curve Loop(2) = {2}; Plane Surface(1) = {2, 1};
            Physical Surface(1) = {1}; Physical Curve("bore") = {1}; Physical Curve("rim") = {2};
            Mesh.MeshSizeMax = 0.35; Mesh.ElementOrder = 2;
            """);
        sandbox.Write("case.toml", """
            mesh = { file = "part.msh", refine = 1 }
            time = { end = 1e9, steps = 1, scheme = "rui-1" }
            elements = { u = 2, flux = 1 }
            boundary = { bore.value = 1, rim = { transfer = 1, ambient = 0 } }
            output = { probes = { skin = [1.2, 1.5999] } }
            """);
        var results = sandbox.Solve("case.toml", ranks: 3);
        double resistance = Math.Log(2) + 0.5;
        Assert.Equal(3 * Math.PI, results["mesh.measure"], 2e-4);
        Assert.Equal(2 * Math.PI / resistance, results["outflow.rim"], 3e-4);
        Assert.Equal(1 - Math.Log(double.Hypot(1.2, 1.5999)) / resistance, results["probes.skin.u"], 1e-4);
    }

    [Fact]
    public void ThinPrismsUnderTetrahedraTakeFewIterationsAtDegreeTwo()
    {
        Mesh("""
            Point(1) = {0, 0, 0}; Extrude {1, 0, 0} { Point{1}; } Extrude {0, 1, 0} { Curve{1}; }
            floor() = Surface{:};
            Extrude {0, 0, -0.002} { Surface{floor()}; Layers{8}; Recombine; }
            Extrude {0, 0, 0.3} { Surface{floor()}; }
            Mesh.MeshSizeMax = 0.15;
            """);
        sandbox.Write("case.toml", """
            mesh = { file = "part.msh" }
            time = { end = 1, steps = 1, scheme = "rui-1" }
            elements = { u = 2, flux = 1 }
            equation = { source = "exp(x - y)" }
            boundary.rest = { transfer = "if(x < 1e-9, 100, 0)", ambient = 1 }
            output = { fields = false }
            """);
        var results = sandbox.Solve("case.toml", ranks: 3, options: ["--layout", "shared"]);
        Assert.InRange(results["iterations.u.max"], 1, 40);
        Assert.InRange(results["iterations.flux.max"], 1, 40);
    }

    [Fact]
    public void WarpedCellsGetIndexOneUnlessTheRunBeganWithZero()
    {
        sandbox.Write("part.msh", new ShuffledMesh(SolidMixes.PrismsAndHexahedra, 2) { Zigzag = 0.2 }.ToGmsh());
        sandbox.Write("case.toml", """
            mesh = { file = "part.msh" }
            time = { end = 1, steps = 4 }
            equation = { exact = "1 + x + 2 * y - z" }
            """);
        var chosen = sandbox.Solve("case.toml", ranks: 3);
        Assert.Equal(1, chosen["elements.flux"]);
        Assert.InRange(chosen["errors.flux_l2"], 0, 1e-6);

        sandbox.Run("run", "case.toml", "--out", "begun", "--stop-after", "2", "--set", "elements.flux=0").Expect(75);
        sandbox.Run("run", "case.toml", "--out", "begun", "--resume").Expect(0).SaysOnce("are warped");
        Assert.Equal(0, sandbox.Open("begun")["elements.flux"]);
    }

    // Around a quarter ring whose arcs are insulated, u = θ and the outflow is ln 2. Holding σ·n on each facet would stop it there.
    [Fact]
    public void AContinuousFluxRunsAlongAFacetedWall()
    {
        Mesh("""
            Point(1) = {1, 0, 0}; Point(2) = {2, 0, 0}; Line(1) = {1, 2};
            turned() = Extrude { {0, 0, 1}, {0, 0, 0}, Pi / 2 } { Curve{1}; };
            Physical Surface(1) = {turned(1)}; Physical Curve("cold") = {1}; Physical Curve("hot") = {turned(0)};
            Mesh.MeshSizeMax = 0.1;
            """);
        sandbox.Write("case.toml", """
            mesh = { file = "part.msh" }
            time = { end = 1e9, steps = 1, scheme = "rui-1" }
            elements = { u = 2, flux_family = "lagrange" }
            boundary = { cold.value = 0, hot.value = "pi / 2" }
            output = { probes = { wall = [0.7072, 0.7072] } }
            """);
        var results = sandbox.Solve("case.toml", ranks: 3, options: ["--layout", "shared"]);
        Assert.Equal(Math.Log(2), results["outflow.cold"], 0.01);
        Assert.Equal(Math.Sqrt(0.5), results["probes.wall.flux.0"], 0.02);
        Assert.Empty(results.At("warnings").EnumerateArray());
    }

    private void Mesh(string drawing)
    {
        sandbox.Write("part.geo", drawing + "\n");
        sandbox.Execute("gmsh", "-3", "part.geo").Expect(0);
    }
}
