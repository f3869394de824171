namespace SplitLsq.Partition.Adaptive;

/// <summary>What one refinement is to achieve.</summary>
/// <param name="Order">The error falls as this power of the cells' size, where the solution is smooth.</param>
/// <param name="Remainder">The share of the squared error that may be left.</param>
/// <param name="Growth">The cells are to multiply by this, even if fewer would do for the remainder.</param>
/// <param name="Enough">A share of the squared error below which no cell is added for the sake of growth.</param>
internal readonly record struct RefinementAim(int Order, double Remainder, double Growth = 1, double Enough = 0)
{
    /// <summary>Whether the error at some point may never fall, as at a well.</summary>
    public bool MayBeUnbounded { get; init; }
}
