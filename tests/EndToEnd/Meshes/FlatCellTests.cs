using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Meshes;

public class FlatCellTests
{
    // Gmsh leaves flat tetrahedra. They cost iterations unless their faces are relaxed together, and the cuts go round them.
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void GmshsTetrahedraTakeAboutAsManyIterationsAsABox(int ranks)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("cube.geo", "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.045;\n");
        sandbox.Execute("gmsh", "-3", "-bin", "cube.geo").Expect(0);
        double Iterations(string mesh)
        {
            sandbox.Write("cube.toml", $$"""
                mesh = {{mesh}}
                time = { end = 0.01, steps = 1, scheme = "rui-1" }
                equation = { source = "exp(x - y)" }
                boundary.rest = { value = 0 }
                output = { fields = false }
                """);
            return sandbox.Solve("cube.toml", ranks, options: ["--layout", "shared", "--force"])["iterations.flux.max"];
        }

        double onBox = Iterations("{ box = [[0, 0, 0], [1, 1, 1]], cells = [20, 20, 20], shape = 'tetrahedron' }");
        Assert.InRange(Iterations("{ file = 'cube.msh' }"), 1, onBox + 2);
    }
}
