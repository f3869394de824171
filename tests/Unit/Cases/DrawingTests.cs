using System.Diagnostics;
using SplitLsq.Unit.Formulas;
using SplitLsq.Unit.Gmsh;

namespace SplitLsq.Unit.Cases;

/// <summary>Has the real gmsh mesh and convert files.</summary>
public sealed class DrawingTests : IDisposable
{
    private const string Line = "Point(1) = {0, 0, 0, 1}; Point(2) = {2, 0, 0, 1}; Line(1) = {1, 2};\nMesh.MeshSizeMax = 0.55;\n";
    private const string Blocks = "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 2, 1, 1};\n";

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "", 4)]
    [InlineData("", ", size = 0.26, scale = 10", 8)]
    [InlineData("Mesh.MeshSizeFactor = 2; Mesh.MeshSizeMin = 0.5; Mesh 1;", ", size = 0.26, order = 1", 8)]
    public void TheCaseOverridesTheDrawingsSize(string more, string keys, int cells)
    {
        folder.Write("-a bar's.GEO", Line + more + "\n");
        Assert.Equal(cells, folder.Plan($"mesh = {{ file = \"-a bar's.GEO\"{keys} }}").Mesh.Summary.Cells);
    }

    // The octagon in a unit circle has the area 2 √2. Each parabola adds two thirds of its chord times its height.
    [Theory]
    [InlineData(2, 1, 2.828427)]
    [InlineData(1, 2, 3.139148)]
    public void TheCaseOverridesTheDrawingsOrder(int drawn, int asked, double area)
    {
        folder.Write("a.geo", $$"""
            SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Transfinite Curve{1} = 9; Mesh.ElementOrder = {{drawn}}; Mesh 2;

            """);
        Assert.Equal(area, folder.Plan($"mesh = {{ file = 'a.geo', order = {asked} }}").Mesh.Summary.Measure, 1e-6);
    }

    [Fact]
    public void TheSolidsOfAnAssemblyAreJoinedAndNumbered()
    {
        Gmsh(Blocks + "Save \"blocks.step\";");
        var plan = folder.Plan("mesh = { file = 'blocks.step', size = 0.6 }\nregion.2.source = 1\nboundary.xmax.value = 0");
        Assert.Equal(3, plan.Mesh.Summary.Measure, 1e-9);
        Assert.Equal(["1", "2"], plan.Mesh.Summary.Regions.Groups.Select(group => group.Name));
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void OtherFormatsAreConverted()
    {
        string[] files = ["a.unv", "a.vtk", "a.mesh", "a.bdf"];
        Gmsh(Blocks + "Coherence; Mesh.MeshSizeMin = 1; Mesh 3;" + string.Concat(files.Select(file => $"Save \"{file}\";")));
        Assert.All(files, file => Assert.Equal(3, folder.Plan($"mesh.file = '{file}'").Mesh.Summary.Measure, 1e-6));
    }

    [Fact]
    public void AnMshFileIsReadUnderAnyName()
    {
        folder.Write("a.geo", Msh.Text(Msh.SquareNodes, "3 0: 1 2 3 4"));
        Assert.Equal(1, folder.Plan("mesh.file = 'a.geo'").Mesh.Summary.Cells);
        Assert.Contains("this is for a drawing", folder.Refusal("mesh = { file = 'a.geo', size = 1 }"));
    }

    [Theory]
    [InlineData(Line + "Circle(2) = {1, 2;\n", "", "a.geo: Gmsh says: line 3")]
    [InlineData(Line + "Line(2) = {1, 7};\n", "", "Gmsh says: ")]
    [InlineData(Line + "Exit;\n", "", "made no mesh")]
    [InlineData("Point(1) = {0, 0, 0}; // a corner\rPoint(2) = {1, 0, 0};\r", "", "end in CR alone")]
    [InlineData(Blocks, ", size = 1e-4", "too small for a drawing")]
    public void FaultsOfADrawingComeInOneLine(string drawing, string keys, string cause)
    {
        folder.Write("a.geo", drawing);
        string message = folder.Refusal($"mesh = {{ file = 'a.geo'{keys} }}");
        Assert.Contains(cause, message);
        Assert.DoesNotContain('\n', message);
    }

    [Theory]
    [InlineData("2.2", 0)]
    [InlineData("2.2", 1)]
    [InlineData("4.1", 1)]
    public void FieldsAreReadAsGmshSavesThem(string version, int binary)
    {
        Gmsh(Line + $"""
            Mesh 1; Mesh.MshFileVersion = {version}; Mesh.Binary = {binary};
            Plugin(NewView).Type = "NodeData"; Plugin(NewView).Run;
            Plugin(ModifyComponents).Expression0 = "1 + 3 * x"; Plugin(ModifyComponents).Run;
            View[0].Name = "start"; Save View[0] "view.msh";
            """);
        var plan = folder.Plan("mesh.file = 'view.msh'\ndata.f = { file = 'view.msh', field = 'start' }\nequation.initial = 'f'");
        Assert.Equal(3.1, plan.Problem.Materials[0].Initial.Components[0].At(0.7), 1e-9);
    }

    private void Gmsh(string script)
    {
        folder.Write("make.geo", script + "\n");
        using var gmsh = Process.Start("gmsh", [folder.PathOf("make.geo"), "-v", "1", "-"]);
        bool ended = gmsh.WaitForExit(TimeSpan.FromMinutes(1));
        gmsh.Kill();
        Assert.True(ended && gmsh.ExitCode == 0, "Gmsh failed.");
    }
}
