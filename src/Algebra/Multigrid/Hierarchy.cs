using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>Classical algebraic multigrid: each level is a preconditioner that holds the levels below it. Refreshing keeps the coarse spaces.</summary>
internal static class Hierarchy
{
    // So few rows take about as long to solve as the messages of one more shared level would.
    private const int ReplicatedRows = 1000;
    private const int ReplicatedRowsPerRank = 50;
    private const int DenseRows = 60;

    /// <summary>Collective.</summary>
    /// <param name="refreshable">Keeps what <see cref="Preconditioner.Refresh"/> needs.</param>
    /// <param name="isSpent">The matrix has no other use, so it may be released before the levels below it are built.</param>
    public static Preconditioner Build(DistributedMatrix matrix, double scale, bool refreshable, bool isSpent = false)
    {
        (var map, int holders) = (matrix.Map, matrix.Map.Holders);
        if (holders > 1 && map.Global <= ReplicatedRows + ReplicatedRowsPerRank * holders) return new ReplicatedLevel(matrix, scale, refreshable);
        if (holders < map.Ranks.Size && map.Ranks.Any(map.Owned == 0 && map.Local > 0)) return new GatheredLevel(matrix, scale, refreshable, isSpent);
        return map.Global <= DenseRows ? new DenseLevel(matrix, scale) : SmoothedLevel.Create(matrix, scale, refreshable, isSpent);
    }
}
