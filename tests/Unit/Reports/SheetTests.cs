using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Reports.Drawing;

namespace SplitLsq.Unit.Reports;

public class SheetTests
{
    // The large meshes are over the budget, so they are thinned out; the odd counts make the cuts pass through cells.
    [Theory]
    [InlineData("Interval", new[] { 7 }, new[] { 2.0 }, false)]
    [InlineData("Interval", new[] { 100_000 }, new[] { 2e-6 }, true)]
    [InlineData("Triangle", new[] { 10, 10 }, new[] { 1.0, 1 }, false)]
    [InlineData("Quadrilateral", new[] { 300, 200 }, new[] { 3e6, 1e6 }, true)]
    [InlineData("Tetrahedron", new[] { 3, 4, 5 }, new[] { 1.0, 2, 3 }, false)]
    [InlineData("Hexahedron", new[] { 4, 5, 6 }, new[] { 0.1, 0.7, 0.3 }, false)]
    [InlineData("Hexahedron", new[] { 110, 140, 3 }, new[] { 1200.0, 2200, 40 }, true)]
    public void SheetsCoverTheBoxAndItsCutsWithTheFieldsOwnValues(string shape, int[] cells, double[] size, bool thinned)
    {
        var fields = new AnalyticFields(Enum.Parse<CellShape>(shape), cells, size);
        var box = new BoundingBox(fields.Summary);
        var sheets = Sheet.AllOf(fields.At(0), box, Communicator.Alone());
        double[] measures = size.Length == 3
            ? [2 * (size[0] * size[1] + size[1] * size[2] + size[0] * size[2]), size[1] * size[2], size[0] * size[2], size[0] * size[1]]
            : [fields.Summary.Measure];
        Assert.Equal(measures.Length, sheets.Length);

        long Count(int extra) => cells.Aggregate(1L, (product, along) => product * (along + extra));
        Assert.Equal(thinned, sheets[0].Points.Spots.Length < Count(1) - (size.Length == 3 ? Count(-1) : 0));

        double resolution = 1e-4 * size.Max();
        for (int index = 0; index < sheets.Length; index++)
        {
            var values = sheets[index].Sample(fields.At(5));
            Triple[] points = Places(sheets[index].Points), arrows = Places(sheets[index].Arrows);
            var pieces = sheets[index].Corners.Select(corner => points[corner]).Chunk(size.Length == 1 ? 2 : 3).ToArray();
            Assert.Equal(1, pieces.Sum(Measure) / measures[index], 1e-4);
            Assert.Equal(pieces.Length, values.Estimate.Length);
            for (int i = 0; i < points.Length; i++) Assert.Equal(AnalyticFields.U(points[i], 5), values.U[i], resolution);

            Assert.Equal(size.Length < 3 || index > 0, arrows.Length > 0);
            int along = index == 1 ? 1 : 0;
            for (int i = 0; i < arrows.Length; i++) Assert.Equal(along == 0 ? arrows[i].X : arrows[i].Y, values.Flux[3 * i + along], resolution);

            Triple[] Places(VertexClustering points) =>
                Array.ConvertAll(points.Spots, spot => new Triple(Along(spot, 0), Along(spot, 1), Along(spot, 2)));

            double Along(long spot, int axis) => axis == index - 1 ? box.Middle(axis) : box.Size[axis] * BoundingBox.Coordinate(spot, axis) / BoundingBox.Steps;
        }
    }

    private static double Measure(Triple[] corners)
    {
        var extent = corners.Length == 2 ? corners[1] - corners[0] : 0.5 * (corners[1] - corners[0]).Cross(corners[2] - corners[0]);
        return Math.Sqrt(extent.Dot(extent));
    }
}
