using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>
/// A sparse Cholesky factor of the whole distributed matrix. Rounded to single precision it leaves CG about two iterations,
/// each of which moves fewer bytes than a multigrid cycle does in two dimensions.
/// </summary>
internal sealed class CholeskyFactor : Preconditioner
{
    private readonly FrontTree tree;
    private readonly Panels factor;
    private readonly Communicator ranks;
    private readonly float[] work;
    private readonly int[] ownedOuter;

    // The exchange with each rank that reports here, at its front, and at the end the one with this rank's parent.
    private readonly List<(int Front, Exchanger<float> Up, Exchanger<float> Down)> links = [];
    private Factorization? factorization;

    private CholeskyFactor(DistributedMatrix matrix, FrontTree tree, int[] ownedOuter)
        : base(OrderOf(matrix, tree, ownedOuter))
    {
        (this.tree, this.ownedOuter, ranks) = (tree, ownedOuter, matrix.Map.Ranks);
        (factor, factorization, work) = (new Panels(tree), new Factorization(tree), new float[tree.Positions + Panels.Widest]);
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
        var factor = new CholeskyFactor(matrix, tree, Array.FindAll(tree.Ranks.OuterIndices, index => index < matrix.Owned));
        factor.Refresh(matrix, scale, refreshable);
        return factor;
    }

    public override void Apply()
    {
        RightHandSide[..tree.Interior].CopyTo(work);
        Array.Clear(work, tree.Interior, work.Length - tree.Interior);
        for (int i = 0; i < ownedOuter.Length; i++) work[tree.PositionOf[ownedOuter[i]]] = RightHandSide[tree.Interior + i];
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

        work.AsSpan(0, tree.Interior).CopyTo(Solution);
        for (int i = 0; i < ownedOuter.Length; i++) Solution[tree.Interior + i] = work[tree.PositionOf[ownedOuter[i]]];
    }

    public override void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        factorization!.Run(matrix, scale, factor);
        if (refreshable) return;
        factorization.Release();
        factorization = null;
    }

    private static RowOrder OrderOf(DistributedMatrix matrix, FrontTree tree, int[] ownedOuter)
    {
        int[] slots = [.. tree.PositionOf];
        for (int i = 0; i < ownedOuter.Length; i++) slots[ownedOuter[i]] = tree.Interior + i;
        return new RowOrder(matrix.Map, slots, RowOrder.WholeSlices(matrix.Owned));
    }

    private void Link(int front, Route[] sends, Route[] receives)
    {
        var plan = new ExchangePlan(ranks, sends, receives);
        links.Add((front, new Exchanger<float>(plan), new Exchanger<float>(plan.Reversed)));
    }
}
