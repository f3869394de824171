using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>An approximate inverse of one matrix. It works in single precision, on the matrix times a scale that keeps its entries in range.</summary>
internal abstract class Preconditioner
{
    private readonly ArraySegment<float> rightHandSide, solution;

    /// <param name="isInPlace">The solution overwrites the right-hand side.</param>
    protected Preconditioner(RowOrder order, bool isInPlace = false)
    {
        (Order, rightHandSide) = (order, Pages.AllocateAligned<float>(order.Length));
        solution = isInPlace ? rightHandSide : Pages.AllocateAligned<float>(order.Length);
    }

    public RowOrder Order { get; }

    public Span<float> RightHandSide => rightHandSide;

    public Span<float> Solution => solution;

    /// <summary>Collective. Sets the owned entries of <see cref="Solution"/> from those of <see cref="RightHandSide"/>.</summary>
    public abstract void Apply();

    /// <summary>The same for several right-hand sides. It shares the matrices, which must not change any more.</summary>
    public virtual BlockCycle ForBlocks() => new LaneByLane(this);

    /// <summary>Collective. Takes new values on the same pattern.</summary>
    /// <param name="refreshable">Whether this may be called again.</param>
    public abstract void Refresh(DistributedMatrix matrix, double scale, bool refreshable);
}
