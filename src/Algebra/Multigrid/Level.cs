namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// An approximate inverse of one matrix: a level of classical algebraic multigrid, with all the levels below it.
/// It works in single precision, on a matrix multiplied by a scale that keeps its entries in range.
/// </summary>
internal abstract class Level(RowOrder order)
{
    private const int DenseRows = 48;
    private const int ReplicatedRows = 600;
    private const int ReplicatedRowsPerRank = 24;

    public RowOrder Order { get; } = order;

    public float[] RightHandSide { get; } = new float[order.Length];

    public float[] Solution { get; } = new float[order.Length];

    /// <summary>Collective.</summary>
    /// <param name="refreshable">Keeps what <see cref="Refresh"/> needs.</param>
    public static Level Build(DistributedMatrix matrix, double scale, bool refreshable)
    {
        int ranks = matrix.Map.Ranks.Size;
        if (ranks > 1 && matrix.Map.Global <= ReplicatedRows + ReplicatedRowsPerRank * ranks) return new ReplicatedLevel(matrix, scale, refreshable);
        return matrix.Map.Global <= DenseRows ? new DenseLevel(matrix, scale) : SmoothedLevel.Create(matrix, scale, refreshable);
    }

    /// <summary>Collective. Sets the owned entries of <see cref="Solution"/> from those of <see cref="RightHandSide"/>.</summary>
    public abstract void Cycle();

    /// <summary>Collective. Takes new values on the same pattern, and keeps the coarse spaces.</summary>
    public abstract void Refresh(DistributedMatrix matrix, double scale, bool refreshable);
}
