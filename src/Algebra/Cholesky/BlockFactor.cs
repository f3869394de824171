using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>The exchanges with a rank that reports at a front, or with the parent after the last.</summary>
internal sealed record FrontLink(int Front, Exchanger<float> Up, Exchanger<float> Down);

/// <summary>The solve with a <see cref="CholeskyFactor"/>, for blocks.</summary>
internal sealed class BlockFactor(RowOrder order, BlockPanels factor, FrontLink[] links) : BlockCycle(order)
{
    public override void Apply()
    {
        var work = Solution;
        RightHandSide.CopyTo(work);
        for (int i = 0; i < links.Length; i++)
        {
            factor.Forward(i == 0 ? 0 : links[i - 1].Front, links[i].Front, work);
            links[i].Up.Run(work, work, add: true);
        }

        for (int i = links.Length - 1; i >= 0; i--)
        {
            links[i].Down.Run(work, work);
            factor.Backward(i == 0 ? 0 : links[i - 1].Front, links[i].Front, work);
        }
    }
}
