using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>
/// A sparse Cholesky factor of the whole distributed matrix. Rounded to single precision it leaves CG about two iterations,
/// each of which moves fewer bytes than a multigrid cycle does in two dimensions.
/// </summary>
internal sealed class CholeskyFactor : Preconditioner
{
    private readonly Panels factor;
    private readonly Communicator ranks;

    // The exchange with each rank that reports here, at its front, and at the end the one with this rank's parent.
    private readonly List<FrontLink> links = [];
    private Factorization? factorization;

    private CholeskyFactor(DistributedMatrix matrix, FrontTree tree)
        : base(new RowOrder(matrix.Map, [.. tree.PositionOf], RowOrder.WholeSlices(tree.Positions + Panels.Widest)), isInPlace: true)
    {
        (ranks, factor, factorization) = (matrix.Map.Ranks, new Panels(tree), new Factorization(tree));
        for (int index = 0; index < tree.Fronts.Length; index++)
            if (tree.Fronts[index] is { Kind: FrontKind.Remote } front) Link(index, [], [new Route(front.Rank, [.. tree.BorderOf(front)])]);
        Link(tree.Fronts.Length, tree.Ranks.Parent < 0 ? [] : [new Route(tree.Ranks.Parent, [.. tree.BorderOf(tree.Fronts[^1])])], []);
    }

    /// <summary>Collective.</summary>
    /// <param name="places">For each owned row. They are used up.</param>
    public static CholeskyFactor Create(DistributedMatrix matrix, Place[] places, double scale, bool refreshable)
    {
        var tree = new FrontTree(matrix, places);
        Pages.Release(places);
        var factor = new CholeskyFactor(matrix, tree);
        factor.Refresh(matrix, scale, refreshable);
        return factor;
    }

    public override void Apply()
    {
        var work = Solution;
        for (int i = 0; i < links.Count; i++)
        {
            factor.Forward(i == 0 ? 0 : links[i - 1].Front, links[i].Front, work);
            links[i].Up.Run(work, work, add: true);
        }

        for (int i = links.Count - 1; i >= 0; i--)
        {
            links[i].Down.Run(work, work);
            factor.Backward(i == 0 ? 0 : links[i - 1].Front, links[i].Front, work);
        }
    }

    public override BlockCycle ForBlocks() => new BlockFactor(
        Order, factor.ForBlocks(), [.. links.Select(link => new FrontLink(link.Front, link.Up.Widened(Simd.Width), link.Down.Widened(Simd.Width)))]);

    public override void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        factorization!.Run(matrix, scale, factor);
        if (refreshable) return;
        factorization.Release();
        factorization = null;
    }

    private void Link(int front, Route[] sends, Route[] receives)
    {
        var plan = new ExchangePlan(ranks, sends, receives);
        links.Add(new FrontLink(front, new Exchanger<float>(plan), new Exchanger<float>(plan.Reversed)));
    }
}
