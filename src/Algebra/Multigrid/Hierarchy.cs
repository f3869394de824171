namespace SplitLsq.Algebra.Multigrid;

/// <summary>Classical algebraic multigrid: each level is a preconditioner that holds the levels below it. Refreshing keeps the coarse spaces.</summary>
internal static class Hierarchy
{
    private const int DenseRows = 48;
    private const int ReplicatedRows = 600;
    private const int ReplicatedRowsPerRank = 24;

    /// <summary>Collective.</summary>
    /// <param name="refreshable">Keeps what <see cref="Preconditioner.Refresh"/> needs.</param>
    /// <param name="isSpent">The matrix has no other use, so it may be released before the levels below it are built.</param>
    public static Preconditioner Build(DistributedMatrix matrix, double scale, bool refreshable, bool isSpent = false)
    {
        int ranks = matrix.Map.Ranks.Size;
        if (ranks > 1 && matrix.Map.Global <= ReplicatedRows + ReplicatedRowsPerRank * ranks) return new ReplicatedLevel(matrix, scale, refreshable);
        return matrix.Map.Global <= DenseRows ? new DenseLevel(matrix, scale) : SmoothedLevel.Create(matrix, scale, refreshable, isSpent);
    }
}
