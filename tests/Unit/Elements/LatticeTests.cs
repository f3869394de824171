using SplitLsq.Meshes;

namespace SplitLsq.Unit.Elements;

public class LatticeTests
{
    [Theory]
    [MemberData(nameof(QuadratureTests.Shapes), MemberType = typeof(QuadratureTests))]
    public void TheChildrenTileTheirParent(string name)
    {
        var cell = ReferenceCell.Of(Enum.Parse<CellShape>(name));
        for (int divisions = 1; divisions <= 3; divisions++)
            for (int turn = 0; turn < (cell.Shape == CellShape.Tetrahedron ? 3 : 1); turn++) AssertTiles(cell, divisions, new Lattice(cell.Shape, divisions, turn));
    }

    private static void AssertTiles(ReferenceCell cell, int divisions, Lattice lattice)
    {
        var mesh = new Mesh
        {
            Dimension = cell.Dimension,
            Coordinates = [.. lattice.Points.SelectMany(point => point.ToArray(cell.Dimension))],
            Shapes = Array.ConvertAll(lattice.Children, _ => cell.Shape),
            Stride = cell.Vertices.Length,
            CellVertices = [.. lattice.Children.SelectMany(child => child)],
            CellLabels = new int[lattice.Children.Length],
            MarkedFaces = [],
        };
        Assert.Equal(Math.Pow(divisions, cell.Dimension), mesh.CellCount);
        var neighbours = new FaceNeighbours(mesh);
        var areas = new Triple[cell.Faces.Length];
        for (int child = 0; child < mesh.CellCount; child++)
        {
            Assert.Equal(1.0 / mesh.CellCount, mesh.JacobianAt(child, default).Determinant, 1e-14);
            foreach ((int face, int parentFace) in lattice.ParentFaces[child].Index())
            {
                Assert.Equal(parentFace >= 0, neighbours.Across[child * neighbours.SidesPerCell + face] == FaceNeighbours.None);
                if (parentFace >= 0) areas[parentFace] += mesh.AreaVector(child, face, default);
            }
        }

        Assert.All(areas, (area, face) => Assert.Equal(0, (area - cell.AsMesh().AreaVector(0, face, default)).Length, 1e-14));
    }
}
