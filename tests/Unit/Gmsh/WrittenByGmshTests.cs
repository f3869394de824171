using System.Diagnostics;
using SplitLsq.Input;
using SplitLsq.Meshes.Gmsh;

namespace SplitLsq.Unit.Gmsh;

/// <summary>Reads what the real gmsh writes: a body of two halves, 2 long and 1 wide, with a tagged wall between them.</summary>
public sealed class WrittenByGmshTests : IDisposable
{
    private const string Line = "Point(1) = {0, 0, 0, 0.4}; Point(2) = {1, 0, 0, 0.4}; Point(3) = {2, 0, 0, 0.4}; Line(1) = {1, 2}; Line(2) = {2, 3};\n";
    private const string Plate = Line + """
        Point(4) = {0, 1, 0, 0.4}; Point(5) = {1, 1, 0, 0.4}; Point(6) = {2, 1, 0, 0.4};
        Line(3) = {4, 5}; Line(4) = {5, 6}; Line(5) = {1, 4}; Line(6) = {2, 5}; Line(7) = {3, 6};
        Curve Loop(1) = {1, 6, -3, -5}; Plane Surface(1) = {1}; Curve Loop(2) = {6, 4, -7, -2}; Plane Surface(2) = {2};

        """;

    private const string LineGroups = """Physical Curve("left", 1) = {1}; Physical Curve("all", 2) = {1, 2}; Physical Point("wall", 3) = {2};""";
    private const string PlateGroups = """Physical Surface("left", 1) = {1}; Physical Surface("all", 2) = {1, 2}; Physical Curve("wall", 3) = {-6};""";
    private const string SolidGroups = """
        Physical Volume("left", 1) = {1}; Physical Volume("all", 2) = {1, 2};
        Physical Surface("wall", 3) = Surface In BoundingBox{0.9, -1, -1, 1.1, 2, 2};
        """;

    private const string Layers = "Extrude {0, 0, 1} { Surface{1, 2}; Layers{2}; Recombine; }\n";

    private const string LeftSquares = "Transfinite Curve{1, 3, 5, 6} = 3; Transfinite Surface{1}; Recombine Surface{1};";
    private const string Bricks = "Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:};";

    private readonly string folder = Directory.CreateTempSubdirectory("splitlsq-gmsh-").FullName;

    [Theory]
    [InlineData(Line + LineGroups, "Interval")]
    [InlineData(Plate + PlateGroups, "Triangle")]
    [InlineData(Plate + "Transfinite Curve{1, 3, 5, 6} = 4; Transfinite Surface{1}; Recombine Surface{1};" + PlateGroups, "Triangle Quadrilateral")]
    [InlineData(Plate + "Extrude {0, 0, 1} { Surface{1, 2}; }\n" + SolidGroups, "Tetrahedron")]
    [InlineData(Plate + "Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:};" + Layers + SolidGroups, "Hexahedron")]
    [InlineData(Plate + Layers + SolidGroups, "Prism")]
    [InlineData(Plate + LeftSquares + Layers + SolidGroups, "Hexahedron Prism")]
    public void EveryFormatOrderAndPartitionGivesTheSameMesh(string geometry, string shapes)
    {
        string[] settings =
        [
            "Mesh 3;", "Mesh.SaveParametric = 1;", "Mesh.SaveParametric = 0;",
            .. Enumerable.Range(4, 8).Select(i => $"Mesh.SecondOrderIncomplete = {i % 2}; Delete Meshes; Mesh 3; SetOrder {i / 2};"),
            "Delete Meshes; Mesh 3; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 3;",
        ];
        (string Version, int Binary)[] formats = [("2.2", 0), ("2.2", 1), ("4.0", 0), ("4.1", 0), ("4.1", 1)];
        var saves = settings.Select((setting, i) => setting + string.Concat(
            formats.Select((format, j) => $"\nMesh.MshFileVersion = {format.Version}; Mesh.Binary = {format.Binary}; Save \"{i}-{j}.msh\";")));
        RunGmsh($"{geometry}\n{string.Join('\n', saves)}\nMesh.SaveAll = 1; Save \"all.msh\";");
        string[] files = Directory.GetFiles(folder, "*.msh");
        Assert.Equal(settings.Length * formats.Length + 1, files.Length);

        var first = Read("0-0.msh");
        Assert.Equal(shapes, string.Join(' ', first.Summary.Shapes));
        Assert.All(files, file =>
        {
            var read = Read(file);
            Msh.AssertSound(read);
            Assert.Equal(2, read.Summary.Measure, 1e-12);
            Assert.Equal(Describe(first), Describe(read));
            AssertHalves(read);
            Assert.Empty(read.Warnings);
            Assert.False(read.Summary.IsCurved);
        });
    }

    [Theory]
    [InlineData(Plate + "Extrude {0, 0, 1} { Surface{1, 2}; } Physical Surface(1) = Surface{:};", "Physical Volume", "Physical Volume(2) = {1, 2};")]
    [InlineData(Plate + "Rotate {{1, 0, 0}, {0, 0, 0}, 1} { Surface{1, 2}; }", "Rotate", "Rotate {{1, 0, 0}, {0, 0, 0}, -1} { Surface{1, 2}; }")]
    public void TheAdviceOfARefusalMendsTheMesh(string geometry, string message, string advice)
    {
        RunGmsh($"{geometry}\nMesh 3; Save \"refused.msh\";\nDelete Meshes; {advice}\nMesh 3; Save \"mended.msh\";");
        Assert.Contains(message, Assert.Throws<InputException>(() => Read("refused.msh")).Message);
        Assert.Equal(2, Read("mended.msh").Summary.Measure, 1e-12);
    }

    // A quarter of a tube with the radii 1 and 2 and the length 1. Its corners alone miss the volume by 2 to 3 %.
    [Theory]
    [InlineData("", "", "Tetrahedron")]
    [InlineData("", "Layers{4}; Recombine;", "Prism")]
    [InlineData(Bricks, "Layers{4}; Recombine;", "Hexahedron")]
    [InlineData(Bricks, "", "Tetrahedron")]
    public void CurvedCellsOfEveryOrderFillATube(string section, string layers, string shapes)
    {
        var saves = Enumerable.Range(4, 4).Select(i =>
            $"Mesh.SecondOrderIncomplete = {i % 2}; Delete Meshes; Mesh 3; SetOrder {i / 2}; Save \"{i}.msh\";");
        RunGmsh($$"""
            Point(1) = {1, 0, 0, 0.4}; Point(2) = {2, 0, 0, 0.4}; Line(1) = {1, 2};
            Extrude {0, 0, 1} { Curve{1}; }
            {{section}}
            Extrude { {0, 0, 1}, {0, 0, 0}, Pi / 2 } { Surface{:}; {{layers}} }
            {{string.Join('\n', saves)}}
            """);
        for (int i = 4; i < 8; i++)
        {
            var read = Read($"{i}.msh");
            Assert.Equal(shapes, string.Join(' ', read.Summary.Shapes));
            Assert.Equal(0.75 * Math.PI, read.Summary.Measure, 1e-3);
            Assert.Equal(i < 6 ? 0 : 1, read.Warnings.Count);
        }
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static string Describe(GmshMesh read)
    {
        var sides = read.Mesh.MarkedFaces.Where(face => face.IsInner).Select(face => Msh.Centre(read.Mesh, face.Cell)[0] < 1).Distinct();
        return $"{read.Summary.Vertices} vertices, {Msh.Counts(read.Summary.Regions)}, {Msh.Counts(read.Summary.Boundaries)}, from the left: {Assert.Single(sides)}";
    }

    private static void AssertHalves(GmshMesh read)
    {
        var (mesh, regions) = (read.Mesh, read.Summary.Regions);
        for (int cell = 0; cell < mesh.CellCount; cell++)
            Assert.Equal(Msh.Centre(mesh, cell)[0] < 1 ? ["left", "all"] : ["all"], regions.Labels[mesh.CellLabels[cell]].Select(group => regions.Groups[group].Name));
        Assert.Equal(mesh.MarkedFaces.Count(face => face.IsInner), Assert.Single(read.Summary.Boundaries.Groups).Count);
    }

    private GmshMesh Read(string name) => GmshReader.Read(Path.Combine(folder, name), 1);

    private void RunGmsh(string script)
    {
        File.WriteAllText(Path.Combine(folder, "part.geo"), script + "\n");
        using var gmsh = Process.Start(new ProcessStartInfo("gmsh", ["part.geo", "-parse_and_exit", "-v", "1"]) { WorkingDirectory = folder, RedirectStandardError = true })!;
        var errors = gmsh.StandardError.ReadToEndAsync();
        bool ended = gmsh.WaitForExit(TimeSpan.FromMinutes(1));
        if (!ended) gmsh.Kill();
        Assert.True(ended && gmsh.ExitCode == 0, $"gmsh failed: {errors.Result}");
    }
}
