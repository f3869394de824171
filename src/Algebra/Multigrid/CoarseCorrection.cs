using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>Restricts a residual, cycles on the coarse level, and adds the interpolated result.</summary>
internal sealed class CoarseCorrection
{
    private readonly Preconditioner coarse;
    private readonly SlicedMatrix<float> prolongation;
    private readonly Exchanger<float> toOwners;
    private readonly Exchanger<float> toGhosts;
    private GalerkinProduct? product;

    /// <summary>Collective.</summary>
    public CoarseCorrection(GalerkinProduct galerkin, RowOrder order, double scale, bool refreshable)
    {
        prolongation = Slice(galerkin.Interpolation.Rows, order);
        if (refreshable) product = galerkin;
        else galerkin.ReleaseTransfers();
        coarse = Hierarchy.Build(galerkin.Coarse, scale, refreshable, isSpent: !refreshable);

        int[] coarseSlots = coarse.Order.SlotOf;
        foreach (ref int column in prolongation.Columns.AsSpan()) column = coarseSlots[column];
        var halo = galerkin.Interpolation.CoarseMap.ToGhosts.Renumbered(coarseSlots);
        (toGhosts, toOwners) = (new Exchanger<float>(halo), new Exchanger<float>(halo.Reversed));
    }

    /// <summary>Collective. Follows the smoother's forward sweep.</summary>
    public void Apply(GaussSeidel smoother, Span<float> solution)
    {
        var restricted = coarse.RightHandSide;
        restricted.Clear();
        smoother.RestrictResidual(solution, prolongation, restricted);
        Correct(solution);
    }

    /// <summary>Collective.</summary>
    public void Apply(Span<float> residual, Span<float> solution)
    {
        coarse.RightHandSide.Clear();
        SliceKernels.MultiplyTransposedAdd(prolongation, residual, coarse.RightHandSide);
        Correct(solution);
    }

    public BlockCorrection ForBlocks() => new(coarse.ForBlocks(), prolongation, toOwners.Widened(Simd.Width), toGhosts.Widened(Simd.Width));

    /// <summary>Collective.</summary>
    public void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        product!.Refresh(matrix);
        coarse.Refresh(product.Coarse, scale, refreshable);
        if (refreshable) return;
        product.ReleaseTransfers();
        product.Coarse.Rows.Release();
        product = null;
    }

    private static SlicedMatrix<float> Slice(SparseRows rows, RowOrder order)
    {
        (int[] starts, int[] columns, double[] values) = rows;
        var lengths = new int[order.OwnedSlots];
        for (int row = 0; row < order.Owned; row++) lengths[order.SlotOf[row]] = starts[row + 1] - starts[row];
        var sliced = new SlicedMatrix<float>(lengths);
        for (int row = 0; row < order.Owned; row++)
        {
            for (int at = starts[row], place = sliced.FirstOf(order.SlotOf[row]); at < starts[row + 1]; at++) sliced.Put(ref place, columns[at], (float)values[at]);
        }

        return sliced;
    }

    private void Correct(Span<float> solution)
    {
        toOwners.Run(coarse.RightHandSide, coarse.RightHandSide, add: true);
        coarse.Apply();
        toGhosts.Run(coarse.Solution, coarse.Solution);
        SliceKernels.MultiplyAdd(prolongation, coarse.Solution, solution);
    }
}
