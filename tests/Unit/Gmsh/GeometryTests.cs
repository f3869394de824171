using SplitLsq.Meshes;

namespace SplitLsq.Unit.Gmsh;

public class GeometryTests
{
    private const string Cube = Msh.SquareNodes + "; 0 0 1; 1 0 1; 1 1 1; 0 1 1";

    [Theory]
    [InlineData("3 0 0; 1 0 0", "1 0: 1 2", 2)]
    [InlineData(Msh.SquareNodes, "2 0: 1 3 2", 0.5)]
    [InlineData("0 0 0; 4 0 0; 3 1 0; 1 1 0", "3 0: 4 3 2 1", 3)]
    [InlineData(Cube, "4 0: 1 4 2 5", 1.0 / 6)]
    [InlineData(Cube, "5 0: 5 6 7 8 1 2 3 4", 1)]
    [InlineData(Msh.SquareNodes + "; 0 0 1; 1 0 1; 1 1 2; 0 1 1", "5 0: 1 2 3 4 5 6 7 8", 1.25)]
    [InlineData("0 0 0; 1 0 0; 1 1e-9 0; 0 1e-9 0", "2 0: 1 2 3; 2 0: 1 3 4", 1e-9)]
    public void OrientsAndMeasuresACellAtAnyScale(string nodes, string cells, double measure)
    {
        foreach (double scale in new[] { 1e-12, 1, 1e12 })
        {
            var read = Msh.Read(Msh.Text(nodes, cells), scale);
            Assert.Equal(1, read.Summary.Measure / (measure * Math.Pow(scale, read.Mesh.Dimension)), 1e-14);
            Assert.Empty(read.Warnings);
            Msh.AssertSound(read);
        }
    }

    // The top is turned by 120°, so a section at height z has the area 4 (1 − 3z + 3z²): positive, though its Bernstein form is not.
    [Fact]
    public void AcceptsAStronglyTwistedHexahedron()
    {
        double[][] bottom = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
        (double sin, double cos) = double.SinCosPi(2.0 / 3);
        double[][] corners = [.. bottom.Select(p => new[] { p[0], p[1], 0 }), .. bottom.Select(p => new[] { cos * p[0] - sin * p[1], sin * p[0] + cos * p[1], 1 })];
        var draft = new Draft([.. corners.Select((corner, i) => (i + 1L, corner))], [new DraftElement(5, [1, 2, 3, 4, 5, 6, 7, 8])]);
        Assert.Equal(2, Msh.Read(new MshWriter("4.1").Write(draft)).Summary.Measure, 1e-14);
    }

    [Fact]
    public void MixesTrianglesWithQuadrilateralsAndDropsUnusedNodes()
    {
        var read = Msh.Read(Msh.Text("9 9 9; " + Msh.SquareNodes + "; 2 0 0", "15 3: 1; 2 0: 3 6 4; 3 0: 2 3 4 5"), scale: 2);
        Assert.Equal([1, 4, 2, -1, 0, 1, 2, 3], read.Mesh.CellVertices);
        Assert.Equal([CellShape.Triangle, CellShape.Quadrilateral], read.Summary.Shapes);
        Assert.Equal([0, 0, 4, 2], [.. read.Summary.Lower, .. read.Summary.Upper]);
        Msh.AssertSound(read);
    }

    [Theory]
    [InlineData("0 0 0; 2 0 0; 0 0 3", "2 0: 1 2 3", new[] { 2.0, 3 }, "lies at y = 0, so its x is called x and its z is called y")]
    [InlineData("5 0 0; 5 2 0; 5 0 3", "2 0: 1 2 3", new[] { 2.0, 3 }, "lies at x = 5, so its y is called x and its z is called y")]
    [InlineData("0 0 0.5; 2 0 0.5; 0 3 0.5000000000001", "2 0: 1 2 3", new[] { 2.0, 3 }, "lies at z = 0.5, but formulas and results have 0 there")]
    [InlineData("0 0 0; 0 0 3", "1 0: 1 2", new[] { 3.0 }, "its z is called x")]
    public void MapsTheAxesOfAMeshInAnotherCoordinatePlane(string nodes, string cell, double[] upper, string warning)
    {
        var read = Msh.Read(Msh.Text(nodes, cell));
        Assert.Equal(upper, read.Summary.Upper);
        Assert.Contains(warning, Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("0 0 0; 1 0 0; 0 1 0.001", "2 0: 1 2 3", "does not lie in a coordinate plane")]
    [InlineData("0 0 0; 1e-9 0 0; 0 1e-9 1e-12", "2 0: 1 2 3", "does not lie in a coordinate plane")]
    [InlineData(Cube, "2 0: 1 2 4; 2 0: 1 2 5; 2 0: 1 4 5; 2 0: 2 4 5", "add a Physical Volume")]
    [InlineData(Msh.SquareNodes, "1 0: 1 2; 1 0: 2 3", "add a Physical Surface")]
    [InlineData(Cube, "5 0: 1 2 3 4 5 6 7 8; 4 0: 1 2 4 5", "has a quadrilateral face that meets triangles")]
    [InlineData(Msh.SquareNodes + "; 2 0 0", "2 0: 1 2 3; 2 0: 1 2 5", "part.msh:15: element 2, at (0, 0), has zero size")]
    [InlineData("1e6 1e6 0; 1000000.1 1000000.2 0; 1000000.3 1000000.6 0", "2 0: 1 2 3", "has zero size")]
    [InlineData(Msh.SquareNodes, "2 0: 1 3 3", "has zero size")]
    [InlineData(Cube, "4 0: 1 2 3 4", "has zero size")]
    [InlineData(Msh.SquareNodes, "3 0: 1 2 4 3", "is tangled or not convex")]
    [InlineData(Msh.SquareNodes, "3 0: 1 2 3 3", "is tangled or not convex")]
    [InlineData("0 0 0; 1 0 0; 0.4 0.4 0; 0 1 0", "3 0: 1 2 3 4", "is tangled or not convex")]
    [InlineData(Cube, "5 0: 1 2 3 4 5 6 8 7", "is tangled or not convex")]
    [InlineData(Cube, "5 0: 1 2 3 4 7 8 5 6", "is tangled or not convex")]
    [InlineData(Msh.SquareNodes + "; 1.5 0.5 0", "2 0: 1 2 5; 2 0: 2 3 5; 2 0: 3 4 5; 2 0: 4 1 5", "overlaps its neighbour, element 2")]
    [InlineData(Cube, "4 0: 1 2 3 5; 4 0: 1 3 2 6", "overlaps its neighbour, element 2")]
    [InlineData("0 0 0; 2 0 0; 1 0 0", "1 0: 1 2; 1 0: 2 3", "overlaps its neighbour, element 2")]
    [InlineData(Msh.SquareNodes + "; 0 -1 0", "2 0: 1 2 3; 2 0: 2 1 5; 2 0: 1 2 4", "three or more cells share")]
    public void RefusesWhatCannotBeSolvedOn(string nodes, string elements, string message) => Assert.Contains(message, Msh.Refusal(Msh.Text(nodes, elements)));

    [Theory]
    [InlineData("1.0000000000001 0 0; 0 1 0; 1 1 0", "nodes lie on top of others (2 in all, the first at (1, 0))")]
    [InlineData("2 0 0; 0 2 0; 2 2 0", "falls into 2 pieces")]
    public void WarnsOfPartsThatAreNotJoined(string nodes, string warning) =>
        Assert.Contains(warning, Assert.Single(Msh.Read(Msh.Text("0 0 0; 1 0 0; 0 1 0; " + nodes, "2 0: 1 2 3; 2 0: 4 5 6"), scale: 1e-6).Warnings));

    [Theory]
    [InlineData(Msh.SquareNodes + "; 0.5 0.5 0", "2 0: 1 2 3; 2 0: 1 5 4; 2 0: 5 3 4")]
    [InlineData(Msh.SquareNodes + "; 0.2 0.3 1; 0.6 0.7 -1", "4 0: 1 2 3 5; 4 0: 1 3 4 5; 4 0: 1 2 4 6; 4 0: 2 3 4 6")]
    public void WarnsOfCellsThatMeetWithoutMatching(string nodes, string cells) =>
        Assert.Contains("without sharing a face", Assert.Single(Msh.Read(Msh.Text(nodes, cells), scale: 1e-6).Warnings));

    // The chain's first and last cubes have a common edge, and the ring's ends a common corner.
    [Theory]
    [InlineData("0 0 0; 0 0 1; 1 0 1; 1 1 1; 1 1 0", null)]
    [InlineData("0 0 0; 1 0 0; 1 1 0; 1 1 1", null)]
    [InlineData("0 0; 0 -1; 1 -1; 2 -1; 2 0; 2 1; 1 1", null)]
    [InlineData("0 0; 1 1", "2 pieces that share no face")]
    [InlineData("0 0 0; 1 1 0", "2 pieces that share no face")]
    public void CellsThatOnlyTouchAreNoSeam(string origins, string? warning)
    {
        string[] corners = ["0 0 0", "1 0 0", "1 1 0", "0 1 0", "0 0 1", "1 0 1", "1 1 1", "0 1 1"];
        static int[] Numbers(string text) => Array.ConvertAll(text.Split(' '), int.Parse);
        string[][] cells =
        [
            .. origins.Split("; ").Select(Numbers).Select(origin => corners.Take(1 << origin.Length)
                .Select(corner => string.Join(' ', Numbers(corner).Select((x, axis) => x + origin.ElementAtOrDefault(axis)))).ToArray()),
        ];
        List<string> nodes = [.. cells.SelectMany(cell => cell).Distinct()];
        var elements = cells.Select(cell => $"{(cell.Length == 4 ? 3 : 5)} 0: {string.Join(' ', cell.Select(n => nodes.IndexOf(n) + 1))}");
        var warnings = Msh.Read(Msh.Text(string.Join("; ", nodes), string.Join("; ", elements))).Warnings;
        if (warning is null) Assert.Empty(warnings);
        else Assert.Contains(warning, Assert.Single(warnings));
    }

    [Fact]
    public void WarnsWhenOnlyAFlatFaceOfASolidWasSaved() =>
        Assert.Contains("the model is 3D, but only 2D cells were saved", Assert.Single(Msh.Read(Msh.Text(Msh.SquareNodes, "2 0: 1 2 3", "3 1 \"solid\"")).Warnings));
}
