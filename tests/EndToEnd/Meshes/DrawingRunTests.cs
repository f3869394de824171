using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Meshes;

public class DrawingRunTests
{
    private const string Wall = """
        SetFactory("OpenCASCADE");
        Rectangle(1) = {0, 0, 0, 10, 10};
        Rectangle(2) = {10, 0, 0, 20, 10};
        Coherence;

        """;

    // Two layers in series, 1 and 2 thick: a flux of 12 / (1 / 2 + 2 / 8) = 16. The second conducts 8 along its second axis.
    private const string Layers = """
        region.first = { where = "x < 1", conductivity = 2 }
        region.second = { where = "x > 1", conductivity = [3, 8], angle = 90 }
        boundary.xmin.temperature = 12
        boundary.low = { where = "x == 3 and y < 0.5", temperature = 0 }
        boundary.high = { where = "x == 3 and y > 0.5", temperature = 0 }
        time = { end = 1e3, steps = 10, scheme = "rui-1" }

        """;

    private const string Drawn = Layers + "mesh = { file = 'wall.geo', size = 5, scale = 0.1, refine = 1 }";

    [Theory]
    [InlineData(Drawn, Mpi.Mpich, "split")]
    [InlineData(Drawn, Mpi.OpenMpi, "shared")]
    [InlineData(Layers + "mesh = { box = [[0, 0, 0], [3, 1, 1]], cells = [3, 1, 2], refine = 1 }", Mpi.Mpich, "shared")]
    public void PickedGroupsHoldOnThreeRanks(string text, Mpi mpi, string layout)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("wall.geo", Wall);
        sandbox.Write("wall.toml", text.Contains("box", StringComparison.Ordinal) ? text.Replace("[3, 8]", "[3, 8, 1]") : text);
        var results = sandbox.Solve("wall.toml", 3, mpi, "--layout", layout);
        Assert.Equal(-16, results["outflow.xmin"], 1e-4);
        Assert.Equal(8, results["outflow.low"], 1e-4);
        Assert.Equal(8, results["outflow.high"], 1e-4);
    }

    // An insulated bar settles at the mean of its initial values: (1 × 8 + 2 × 1 + 1 × 2) / 4.
    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(3, 2, 5)]
    public void InitialValuesFromElementDataKeepTheirEnergy(int ranks, int degree, int refine)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("bar.msh", """
            $MeshFormat|2.2 0 8|$EndMeshFormat|$Nodes|4|1 0 0 0|2 1 0 0|3 3 0 0|4 4 0 0|$EndNodes
            $Elements|3|7 1 0 1 2|8 1 0 2 3|9 1 0 3 4|$EndElements
            $ElementData|1|"start"|0|3|0|1|3|9 2|7 8|8 1|$EndElementData
            """.Replace('|', '\n'));
        sandbox.Write("bar.toml", $$"""
            mesh = { file = "bar.msh", refine = {{refine}} }
            data.start = { file = "bar.msh", field = "start" }
            equation.initial = "start"
            elements.u = {{degree}}
            time = { end = 1e4, steps = 4, scheme = "rui-1" }
            output.probes = { a = [1] }
            """);
        Assert.Equal(3, sandbox.Solve("bar.toml", ranks)["probes.a.u"], 1e-6);
    }

    [Fact]
    public void AResumedRunKeepsItsMeshAndNeedsNoGmsh()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("wall.geo", Wall);
        sandbox.Write("wall.toml", Drawn);
        sandbox.Run("run", "wall.toml", "--stop-after", "2").Expect(75);
        double cells = sandbox.Open("wall.out")["mesh.cells"];
        sandbox.Run("run", "wall.toml", "--resume", "--set", "mesh.size=2").Expect(2).SaysOnce("the checkpoint does not fit");

        sandbox.Write("wall.geo", Wall + "Mesh.MeshSizeMax = 1; Rectangle(3) = {0, 20, 0, 1, 1};\n");
        sandbox.Environment["PATH"] = sandbox.Folder;
        sandbox.Run("run", "wall.toml", "--resume").Expect(0).SaysOnce("wall.geo has changed since the run began");
        Assert.Equal(cells, sandbox.Open("wall.out")["mesh.cells"]);
        Assert.Equal(-16, sandbox.Open("wall.out")["outflow.xmin"], 1e-4);

        string[] before = sandbox.Contents("wall.out");
        sandbox.Run("run", "wall.toml").Expect(2).SaysOnce("apt-get install gmsh");
        sandbox.Run("run", "wall.toml", "--set", "mesh.file=wall.out/drawn-mesh.msh").Expect(2).SaysOnce("Copy it elsewhere");
        Assert.Equal(before, sandbox.Contents("wall.out"));
    }

    [Fact]
    public void AnErrorOnOneRankIsToldOnce()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("bad.geo", "Point(1) = {0, 0;\n");
        sandbox.Write("a.toml", """
            mesh = { box = [[0, 0], [1, 1]], cells = 4 }
            flux_mesh.file = "bad.geo"
            region.a.where = "if(x > 0.9 and y > 0.75, 2, 1)"
            time = { end = 1, steps = 1 }
            """);
        var outcome = sandbox.RunOn(Mpi.Mpich, 3, "run", "a.toml").Expect(2);
        outcome.SaysOnce("Gmsh says");
        outcome.SaysOnce("must be a test");
    }

    [Fact]
    public void CheckSaysHowALoggersTablesAreRead()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("in.csv", "Datum;T\n13.03.2024 10:00;1,5\n13.03.2024 11:00;2,5\n");
        sandbox.Write("out.csv", "1710324060,1\n1710327600,2\n");
        sandbox.Write("a.toml", """
            mesh = { box = [0, 1], cells = 4 }
            data = { inside = { file = "in.csv", of = "t" }, outside = { file = "out.csv", of = "t" } }
            units.time = "h"
            time = { end = 1, steps = 1 }
            """);
        var outcome = sandbox.Run("check", "a.toml").Expect(0);
        outcome.SaysOnce("inside: t counts in seconds from the first row, '13.03.2024 10:00'");
        outcome.SaysOnce("Unix seconds; t counts in seconds from the first row, 2024-03-13 10:01:00 UTC");
        outcome.SaysOnce("data.outside: it and data.inside begin at different times");
        outcome.SaysOnce("data.inside: its times count in seconds, but units.time is 'h'");
    }
}
