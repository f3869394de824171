using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Shared;

namespace SplitLsq.Unit.Gmsh;

public class SolidAndCurvedCellTests
{
    private const string Cube = "0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1; 1 0 1; 1 1 1; 0 1 1";

    // Of the 64 bricks, 32 or 8 are hexahedra. They become two prisms or six tetrahedra each, and the others six tetrahedra.
    [Theory]
    [InlineData(SolidMixes.PyramidsOnOneSide, 64, 192)]
    [InlineData(SolidMixes.PyramidsOnThreeSides, 0, 384)]
    public void PyramidsAreCutAndTheMeshStaysConforming(string mix, int prisms, int tetrahedra)
    {
        var read = Msh.Read(new ShuffledMesh(mix, 4) { Zigzag = 0.2 }.ToGmsh());
        Msh.AssertSound(read);
        Assert.Empty(read.Warnings);
        Assert.Equal(1, read.Summary.Measure, 1e-12);
        Assert.Equal(prisms, read.Mesh.Shapes.Count(shape => shape == CellShape.Prism));
        Assert.Equal(tetrahedra, read.Mesh.Shapes.Count(shape => shape == CellShape.Tetrahedron));
        Assert.Equal(0, read.Summary.Boundaries.Unlabelled);
    }

    // The base is a dart of area 3, whose shorter diagonal lies outside it.
    [Fact]
    public void ADentedPyramidIsCutAlongItsInnerDiagonal() =>
        Assert.Equal(1, Msh.Read(Msh.Text("-1 0 0; 0 1 0; 1 0 0; 0 4 0; 0 2 1", "7 1: 1 2 3 4 5")).Summary.Measure, 1e-14);

    [Theory]
    [InlineData("4 1: 5 6 7 9; 4 1: 5 7 8 9")]
    [InlineData("4 1: 5 6 8 9; 4 1: 6 7 8 9")]
    public void AQuadrilateralOnTrianglesIsRefused(string tetrahedra) => Assert.Contains(
        "element 1, at (0, 0, 0), has a quadrilateral face that meets triangles",
        Msh.Refusal(Msh.Text($"{Cube}; 0.5 0.5 2", $"5 1: 1 2 3 4 5 6 7 8; {tetrahedra}")));

    // The top is the bottom turned by a half, so all six corners look sound and the middle is a point.
    [Fact]
    public void APrismThatIsTwistedShutIsRefused() =>
        Assert.Contains("is tangled", Msh.Refusal(Msh.Text("1 0 0; 0 1 0; -1 -1 0; -2 0 1; 0 -2 1; 2 2 1", "6 1: 1 2 3 4 5 6")));

    // Archimedes: a parabola's segment has two thirds of its base times its height.
    [Theory]
    [InlineData("9 1: 1 2 3 4 5 6")]
    [InlineData("9 1: 1 3 2 6 5 4")]
    public void ACurvedTriangleHasItsAreaAndExtentInEitherTurn(string triangle)
    {
        var summary = Msh.Read(Msh.Text("0 0 0; 1 0 0; 0 1 0; 0.5 -0.3 0; 0.5 0.5 0; 0 0.5 0", triangle), scale: 2).Summary;
        Assert.Equal(4 * (0.5 + 0.2), summary.Measure, 1e-14);
        Assert.Equal(-0.6, summary.Lower[1], 1e-14);
    }

    [Theory]
    [InlineData("2 3 0; 3 3 0; 2 4 0; 2.5 3.3 0; 2.5 3.5 0; 2 3.5 0", "9 1: 1 2 3 4 5 6", "(2, 3)")]
    [InlineData("0 0 0; 1 0 0; 1 1 0; 0 1 0; 0.5 0 0; 1 0.5 0; 0.5 1 0; 0 0.5 0; 0.9 0.5 0", "10 1: 1 2 3 4 5 6 7 8 9", "(0, 0)")]
    [InlineData(
        "0 0 0; 1 0 0; 0 1 0; 0 0 1; 0.5 0.2 0.2; 0.5 0.5 0; 0 0.5 0; 0 0 0.5; 0 0.5 0.5; 0.5 0 0.5",
        "11 1: 1 2 3 4 5 6 7 8 9 10",
        "(0, 0, 0)")]
    public void AnInvertedCurvedCellIsRefusedWithItsNumberAndPlace(string nodes, string cell, string place) =>
        Assert.Contains($"element 2, at {place}, is curved so far that it is inverted", Msh.Refusal(Msh.Text(nodes, $"15 0: 1; {cell}")));

    // The cell is the strip between the parabolas y = −x² and y = 0.01 − x², or the half of it below a diagonal.
    [Theory]
    [InlineData("10 1: 1 2 3 4 5 6 7 8 9")]
    [InlineData("9 1: 1 2 3 5 6 9")]
    public void PointsAreFoundInACellThatIsBentFarMoreThanItIsThick(string cell)
    {
        const string Nodes = "-1 -1 0; 1 -1 0; 1 -0.99 0; -1 -0.99 0; 0 0 0; 1 -0.995 0; 0 0.01 0; -1 -0.995 0; 0 0.005 0";
        var mesh = Msh.Read(Msh.Text(Nodes, cell)).Mesh;
        var locator = new CellLocator(mesh, [0], reach: 1e-9);
        for (double x = -0.95; x < 1; x += 0.1)
        {
            Assert.Equal(0, locator.Find(new Triple(x, 0.004 * (1 + x) - x * x, 0)).Site.Cell);
            Assert.Equal(-1, locator.Find(new Triple(x, -0.001 - x * x, 0)).Site.Cell);
        }
    }

    [Theory]
    [InlineData("mixed")]
    [InlineData(SolidMixes.PrismsAndHexahedra)]
    [InlineData(SolidMixes.PrismsAndTetrahedra)]
    public void ChildrenFillACurvedCellAndPointsAreFoundInThem(string shape)
    {
        var read = Msh.Read(new ShuffledMesh(shape, 2) { Wave = 0.15 }.ToGmsh());
        var fine = Refinement.Halve(new MeshPart(Communicator.Alone(), MeshPiece.Whole(read.Mesh), read.Summary.Shapes));
        var locator = new CellLocator(fine.Mesh, fine.CellIds, reach: 1e-9);
        for (int cell = 0; cell < read.Mesh.CellCount; cell++)
        {
            var reference = read.Mesh.Reference(cell);
            for (int face = 0; face < reference.Faces.Length; face++)
            {
                var onFace = reference.OnFace(face, new Triple(0.3, 0.4, 0));
                var point = read.Mesh.PointAt(cell, 0.999 * onFace + 0.001 * reference.Centre);
                var site = locator.Find(point).Site;
                Assert.Equal(cell, site.Cell >> read.Mesh.Dimension);
                Assert.InRange((fine.Mesh.PointAt(site.Cell, site.Local) - point).Length, 0, 1e-12);
            }
        }
    }
}
