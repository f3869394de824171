using SplitLsq.Meshes;
using SplitLsq.Partition;
using SplitLsq.Shared;
using SplitLsq.Unit.Formulas;
using SplitLsq.Unit.Gmsh;

namespace SplitLsq.Unit.Partition;

public class PartitionerTests
{
    [Fact]
    public void BisectionBalancesAnyNumberOfParts() => Dice.Repeat(30, dice =>
    {
        (string shape, int divisions, int parts) = (dice.Pick("interval", "mixed", "tetrahedron"), dice.Pick(2, 4), 1 + dice.Below(40));
        var (mesh, faces, _, _) = Msh.Read(new ShuffledMesh(shape, divisions).ToGmsh());
        var graph = new CellGraph(mesh, faces).Graph;
        int[] assigned = CoordinateBisection.Split(graph, parts);
        Assert.All(assigned, part => Assert.InRange(part, 0, parts - 1));
        Assert.All(Enumerable.Range(0, parts), part => Assert.InRange(assigned.Count(other => other == part), graph.Count / parts - 1, graph.Count / parts + 2));
    });

    // The first is regular. The corner of a cube has faces of squared area 1/4, 1/4, 1/4 and 3/4, and the volume 1/6.
    [Theory]
    [InlineData("1 1 1; 1 -1 -1; -1 1 -1; -1 -1 1", 1, 1)]
    [InlineData("0 0 0; 1 0 0; 0 1 0; 0 0 1", 1e-60, 1.259921)]
    [InlineData("0 0 0; 1 0 0; 0 1 0; 0 0 1", 1e80, 1.259921)]
    public void FlatnessDependsOnShapeAlone(string nodes, double scale, double expected) =>
        Assert.Equal(expected, Msh.Read(Msh.Text(nodes, "4 0: 1 2 3 4"), scale).Mesh.Flatness(0), 1e-6);

    [Fact]
    public void PiecesThatDoNotTouchAreAllSharedOut()
    {
        var (mesh, faces, _, _) = Msh.Read(Msh.Text("0 0 0; 1 0 0; 2 0 0; 3 0 0; 4 0 0; 5 0 0; 6 0 0", "1 0: 4 5; 1 0: 1 2; 1 0: 6 7; 1 0: 2 3"));
        Assert.Equal([1, 0, 1, 0], Partitioner.Split(mesh, 2, faces));
    }

    // Straight cuts make these parts of a grid of squares with this many faces between them. The triangles are cut in clusters.
    [Theory]
    [InlineData("quadrilateral", 24, 2, 24)]
    [InlineData("quadrilateral", 24, 4, 48)]
    [InlineData("quadrilateral", 24, 16, 144)]
    [InlineData("quadrilateral", 128, 2, 128)]
    [InlineData("triangle", 96, 2, 96)]
    [InlineData("triangle", 96, 16, 576)]
    public void PartsAreEqualAndCutsAreShort(string shape, int divisions, int parts, int straightCut)
    {
        var (mesh, faces, _, _) = Msh.Read(new ShuffledMesh(shape, divisions).ToGmsh());
        var cells = new CellGraph(mesh, faces);
        Assert.Equal(new PartitionQuality(1, straightCut), PartitionQuality.Of(faces, cells.ByCell(CoordinateBisection.Split(cells.Graph, parts)), parts));

        Assert.Equal("metis", Partitioner.Name);
        var quality = PartitionQuality.Of(faces, Partitioner.Split(mesh, parts, faces), parts);
        Assert.InRange(quality.Imbalance, 1, 1.06);
        Assert.InRange(quality.Cut, straightCut, 1.4 * straightCut);
    }
}
