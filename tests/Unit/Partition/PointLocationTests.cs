using SplitLsq.Meshes;
using SplitLsq.Shared;
using SplitLsq.Unit.Formulas;
using SplitLsq.Unit.Gmsh;

namespace SplitLsq.Unit.Partition;

public class PointLocationTests
{
    [Theory]
    [InlineData("interval", 1)]
    [InlineData("triangle", 1e-9)]
    [InlineData("mixed", 1e9)]
    [InlineData("tetrahedron", 1)]
    [InlineData("hexahedron", 1e-9)]
    public void APointIsFoundJustWhenItIsInTheMesh(string shape, double scale)
    {
        var mesh = Msh.Read(new ShuffledMesh(shape, 8) { Zigzag = 0.3, HasHole = shape != "interval" }.ToGmsh(), scale).Mesh;
        var locator = new CellLocator(mesh, [.. Enumerable.Range(0, mesh.CellCount).Select(cell => (long)cell)], reach: 1e-6);

        Dice.Repeat(500, dice =>
        {
            // Multiples of 1/16 fall on vertices, edges and faces too.
            var point = Triple.From([.. Enumerable.Range(0, mesh.Dimension).Select(_ => dice.Pick((dice.Below(19) - 1) / 16.0, (dice.Below(1200) - 100) / 997.0))]);
            bool inBox = point.ToArray(3).All(x => x is >= 0 and <= 1), inHole = Math.Abs(point.X - 0.5) < 0.125 && Math.Abs(point.Y - 0.5) < 0.25;
            var site = locator.Find(scale * point).Site;
            Assert.Equal(inBox && !inHole, site.Cell >= 0);
            if (site.Cell < 0) return;
            Assert.InRange(mesh.Reference(site.Cell).Overshoot(site.Local), -1, 1e-9);
            Assert.Equal(0, (1 / scale * mesh.PointAt(site.Cell, site.Local) - point).Length, 1e-12);
        });
    }
}
