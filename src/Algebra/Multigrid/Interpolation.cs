using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The matrix P from a coarse level to a fine one.</summary>
/// <param name="Rows">One for each local index of the fine matrix, ghosts included.</param>
/// <param name="CoarseMap">The map of its columns.</param>
internal sealed record Interpolation(SparseRows Rows, IndexMap CoarseMap)
{
    /// <summary>Collective. Null where the diagonal dominates every row, as at very small time steps: smoothing alone is then enough.</summary>
    public static Interpolation? IfWorthwhile(DistributedMatrix matrix, double[] cuts, bool[] isCoarse)
    {
        var map = matrix.Map;
        long coarseRows = map.Ranks.Sum((long)isCoarse.AsSpan().Count(true));
        if (coarseRows == 0 || coarseRows >= 0.9 * map.Global) return null;

        var twoLayers = new GhostCollector(map);
        var ghostRows = DistributedMatrix.FetchGhostRows(map, matrix.Rows, map, twoLayers);
        var wideMap = twoLayers.Finish();

        (long[] globalCoarse, var coarseGhosts) = Number(wideMap, isCoarse);
        var weights = new ExtendedWeights(matrix, cuts, ghostRows, globalCoarse);
        var owned = new SparseRowsBuilder(map.Local, (long)ExtendedWeights.MostPerRow * map.Local);
        for (int row = 0; row < map.Owned; row++)
        {
            int count = weights.Compute(row);
            for (int i = 0; i < count; i++) owned.Add(coarseGhosts.LocalIndex(globalCoarse[weights.Sources[i]]), weights.Weights[i]);
            owned.EndRow();
        }

        Pages.Release(globalCoarse);
        return WithGhostRows(map, owned, coarseGhosts);
    }

    /// <summary>Collective. Makes each row the mean of its corners. The corners of a fixed row are fixed too, and so are left out.</summary>
    /// <param name="corners">Has a "cell" for each entry of <paramref name="isFixed"/>.</param>
    public static Interpolation FromCorners(IndexMap map, CellUnknowns corners, bool[] isFixed)
    {
        var fixedRows = new int[corners.Map.Local];
        for (int row = 0; row < isFixed.Length; row++)
            foreach (int corner in corners.Of(row)) fixedRows[corner] += isFixed[row] ? 1 : 0;
        new Exchanger<int>(corners.Map.ToGhosts.Reversed).Run(fixedRows, fixedRows, add: true);

        (long[] globalCoarse, var coarseGhosts) = Number(corners.Map, Array.ConvertAll(fixedRows[..corners.Map.Owned], count => count == 0));
        var owned = new SparseRowsBuilder(map.Local, (long)corners.Stride * map.Local);
        for (int row = 0; row < map.Owned; row++)
        {
            foreach (int corner in corners.Of(row))
                if (globalCoarse[corner] >= 0) owned.Add(coarseGhosts.LocalIndex(globalCoarse[corner]), 1.0 / corners.Stride);
            owned.EndRow();
        }

        return WithGhostRows(map, owned, coarseGhosts);
    }

    // The global coarse index of each local one, or -1.
    private static (long[] Indices, GhostCollector Ghosts) Number(IndexMap map, bool[] isCoarse)
    {
        var owners = new IndexMap(map.Ranks, isCoarse.AsSpan().Count(true));
        var indices = new long[map.Local];
        long next = owners.First;
        for (int index = 0; index < map.Owned; index++) indices[index] = isCoarse[index] ? next++ : -1;
        map.Spread(indices);
        return (indices, new GhostCollector(Gathering.Owners(owners)));
    }

    private static Interpolation WithGhostRows(IndexMap map, SparseRowsBuilder owned, GhostCollector coarseGhosts)
    {
        var fetched = DistributedMatrix.FetchGhostRows(map, owned.Finish(), coarseGhosts.Finish(), coarseGhosts);
        for (int ghost = 0; ghost < fetched.Count; ghost++)
        {
            owned.Add(fetched.ColumnsOf(ghost), fetched.ValuesOf(ghost));
            owned.EndRow();
        }

        return new Interpolation(owned.Finish(), coarseGhosts.Finish());
    }
}
