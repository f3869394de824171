using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Meshes;

/// <summary>
/// On what gmsh makes of two unit cubes, squares or lines side by side, three ranks must reproduce a solution that is linear in each.
/// Its flux is −(2, 1, 1) on the left and −(2, 4, 4) on the right.
/// </summary>
public class GmshPatchTests
{
    private const string Line = """
        Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.2}; Point(3) = {2, 0, 0, 0.4}; Line(1) = {1, 2}; Line(2) = {3, 2};

        """;

    // The right half is drawn clockwise.
    private const string Plate = Line + "Extrude {0, 1, 0} { Curve{1, 2}; }\n";
    private const string Solid = Plate + "Extrude {0, 0, 1} { Surface{:}; }\n";
    private const string LeftBricks = """
        Transfinite Curve{Curve In BoundingBox{-1, -1, -1, 1.1, 2, 2}} = 4;
        left() = Surface In BoundingBox{-1, -1, -1, 1.1, 2, 2};
        Transfinite Surface{left()}; Recombine Surface{left()}; Transfinite Volume{1};
        """;

    [Theory]
    [InlineData(Line, 1, "msh22", 0)]
    [InlineData(Plate, 2, "msh40", 0)]
    [InlineData(Plate + "Mesh.SubdivisionAlgorithm = 1;", 2, "msh41", 0)]
    [InlineData(Plate + "Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 0;", 2, "msh22", 0)]
    [InlineData(Solid, 3, "msh41", 0)]
    [InlineData(Solid + "Transfinite Curve{:} = 4; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{:};", 3, "msh41", 0)]
    [InlineData(Plate + "Mesh.SubdivisionAlgorithm = 1;", 2, "msh41", 0, "bdf2")]
    [InlineData(Plate + "Mesh.SubdivisionAlgorithm = 1;", 2, "msh41", 0, "rui-3")]
    [InlineData(Plate + "Extrude {0, 0, 1} { Surface{:}; Layers{3}; Recombine; }", 3, "msh41", 0)]
    // Gmsh puts pyramids between the hexahedra and the tetrahedra.
    [InlineData(Solid + LeftBricks, 3, "msh41", 0)]
    // Hexahedra that are not parallelepipeds hold a constant flux only from index 1 on.
    [InlineData(Solid + "Mesh.MeshSizeFactor = 4; Mesh.SubdivisionAlgorithm = 2;", 3, "msh22", 1)]
    public void ALinearSolutionIsExact(string geometry, int dimension, string format, int index, string scheme = "auto")
    {
        string[] kinds = ["Point", "Curve", "Surface", "Volume"];
        string cell = kinds[dimension], face = kinds[dimension - 1];
        using var sandbox = new Sandbox();
        sandbox.Write("part.geo", $$"""
            {{geometry}}
            Physical {{cell}}("left") = {{cell}} In BoundingBox{-1, -1, -1, 1.1, 2, 2};
            Physical {{cell}}("right") = {{cell}} In BoundingBox{0.9, -1, -1, 3, 2, 2};
            Physical {{face}}("inlet") = {{face}} In BoundingBox{1.9, -1, -1, 3, 2, 2};
            Physical {{face}}("wall") = {{face}} In BoundingBox{0.9, -1, -1, 1.1, 2, 2};

            """);
        sandbox.Execute("gmsh", ["-3", "part.geo", "-format", format, .. format == "msh40" ? [] : new[] { "-bin" }]).Expect(0);
        sandbox.Write("patch.toml", $$"""
            mesh = { file = "part.msh" }
            time = { end = 1, steps = 2, scheme = "{{scheme}}" }
            elements = { flux = {{index}} }
            solver = { tolerance = 1e-13 }
            region.left = { diffusion = 1, exact = "2 * x + y + z" }
            region.right = { diffusion = 4, exact = "1.5 + x / 2 + y + z" }
            boundary.inlet = { flux = -2 }
            """);

        var results = sandbox.Solve("patch.toml", ranks: 3);
        Assert.Equal(2, results["mesh.measure"], 1e-12);
        Assert.Equal(Math.Sqrt(8 + 17 * (dimension - 1)), results["norms.flux_l2"], 1e-9);
        Assert.InRange(results["errors.u_h1"], 0, 1e-9);
        Assert.InRange(results["errors.flux_l2"], 0, 1e-9);

        // The wall's line runs along +y, so its normal is +x; gmsh extrudes it along +z, which keeps that normal.
        Assert.Equal(-2, results["outflow.wall"], 1e-9);
    }

    // The flux system has one free unknown, so CG's first iteration leaves no residual at all.
    [Fact]
    public void TwoCellsAreEnough()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("patch.toml", """
            mesh = { box = [[0, 0], [2, 1]], cells = [2, 1], shape = "quadrilateral" }
            time = { end = 1, steps = 2 }
            equation = { exact = "1 + 2 * x - 3 * y" }
            """);
        Assert.Equal(Math.Sqrt(26), sandbox.Solve("patch.toml", ranks: 3)["norms.flux_l2"], 1e-9);
    }
}
