using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>
/// A <see cref="Preconditioner"/> for as many right-hand sides as a vector has lanes. Each slot of its order holds one number
/// of each, so that one pass over the matrix and one set of messages serve all.
/// </summary>
internal abstract class BlockCycle(RowOrder order)
{
    private readonly ArraySegment<float> rightHandSide = Pages.AllocateAligned<float>(checked(order.Length * Simd.Width));
    private readonly ArraySegment<float> solution = Pages.AllocateAligned<float>(order.Length * Simd.Width);

    public RowOrder Order => order;

    public Span<float> RightHandSide => rightHandSide;

    public Span<float> Solution => solution;

    /// <summary>Collective. Sets the owned entries of <see cref="Solution"/>, and leaves <see cref="RightHandSide"/> as it is.</summary>
    public abstract void Apply();
}

/// <summary>For a preconditioner that has no form for blocks.</summary>
internal sealed class LaneByLane(Preconditioner single) : BlockCycle(single.Order)
{
    public override void Apply()
    {
        Span<float> loads = RightHandSide, results = Solution, load = single.RightHandSide, result = single.Solution;
        for (int lane = 0; lane < Simd.Width; lane++)
        {
            for (int slot = 0; slot < Order.OwnedSlots; slot++) load[slot] = loads[slot * Simd.Width + lane];
            single.Apply();
            for (int slot = 0; slot < Order.OwnedSlots; slot++) results[slot * Simd.Width + lane] = result[slot];
        }
    }
}
