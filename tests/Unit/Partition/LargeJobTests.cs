using System.IO.Hashing;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;

namespace SplitLsq.Unit.Partition;

public sealed class LargeJobTests
{
    // Pages that are never written take no memory.
    [Fact]
    public void TheFingerprintCoversMoreThan2GiBOfCells()
    {
        var vertices = new int[(1 << 29) + 4];
        vertices[^1] = 7;
        var mesh = new Mesh
        {
            Dimension = 3,
            Stride = 4,
            Coordinates = [],
            CellVertices = vertices,
            Shapes = [],
            CellLabels = [],
            MarkedFaces = [],
        };

        var expected = new XxHash3(2);
        var mebibyte = new byte[1 << 20];
        for (int i = 0; i < 2048; i++) expected.Append(mebibyte);
        expected.Append([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7, 0, 0, 0]);
        Assert.Equal(expected.GetCurrentHashAsUInt64(), MeshInput.FingerprintOf(mesh, refinements: 2));
    }

    [Theory]
    [InlineData(2, 30_000)]
    [InlineData(100, 20_000)]
    [InlineData(10_000, 200)]
    public void TheRanksOfATraceShareTwoMillionIntervals(int ranks, int kept)
    {
        var timeline = new Timeline(ranks);
        timeline.Restart(trace: true);
        for (int i = 0; i < 30_000; i++) timeline.Measure(Activity.Halo).Dispose();
        Assert.Equal(kept, timeline.Intervals.Count);
        Assert.Equal(30_000, timeline.Count(Activity.Halo));
    }
}
