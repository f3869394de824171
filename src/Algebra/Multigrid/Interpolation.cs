using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The matrix P from a coarse level to a fine one.</summary>
/// <param name="Rows">One for each local index of the fine matrix, ghosts included.</param>
/// <param name="CoarseMap">The map of its columns.</param>
internal sealed record Interpolation(SparseRows Rows, IndexMap CoarseMap)
{
    /// <summary>Collective.</summary>
    public static Interpolation Build(DistributedMatrix matrix, double[] cuts, bool[] isCoarse)
    {
        var map = matrix.Map;
        var twoLayers = new GhostCollector(map);
        var ghostRows = DistributedMatrix.FetchGhostRows(map, matrix.Rows, map, twoLayers);
        var wideMap = twoLayers.Finish();

        var coarseOwners = new IndexMap(map.Ranks, isCoarse.AsSpan().Count(true));
        var globalCoarse = new long[wideMap.Local];
        long next = coarseOwners.First;
        for (int row = 0; row < map.Owned; row++) globalCoarse[row] = isCoarse[row] ? next++ : -1;
        wideMap.Spread(globalCoarse);

        var weights = new ExtendedWeights(matrix, cuts, ghostRows, globalCoarse);
        var coarseGhosts = new GhostCollector(coarseOwners);
        var owned = new SparseRowsBuilder(map.Local, (long)ExtendedWeights.MostPerRow * map.Local);
        for (int row = 0; row < map.Owned; row++)
        {
            int count = weights.Compute(row);
            for (int i = 0; i < count; i++) owned.Add(coarseGhosts.LocalIndex(globalCoarse[weights.Sources[i]]), weights.Weights[i]);
            owned.EndRow();
        }

        Pages.Release(globalCoarse);
        var fetched = DistributedMatrix.FetchGhostRows(map, owned.Finish(), coarseGhosts.Finish(), coarseGhosts);
        for (int ghost = 0; ghost < fetched.Count; ghost++)
        {
            owned.Add(fetched.ColumnsOf(ghost), fetched.ValuesOf(ghost));
            owned.EndRow();
        }

        return new Interpolation(owned.Finish(), coarseGhosts.Finish());
    }
}
