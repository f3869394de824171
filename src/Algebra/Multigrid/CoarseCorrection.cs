using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>Restricts a residual, cycles on the coarse level, and adds the interpolated result.</summary>
internal sealed class CoarseCorrection
{
    private readonly Preconditioner coarse;
    private readonly SlicedMatrix<float> restriction;
    private readonly SlicedMatrix<float> prolongation;
    private readonly Exchanger<float> toOwners;
    private readonly Exchanger<float> toGhosts;
    private readonly float[] restricted;
    private GalerkinProduct? product;

    /// <summary>Collective.</summary>
    public CoarseCorrection(DistributedMatrix matrix, RowOrder order, Interpolation interpolation, double scale, bool refreshable)
    {
        var galerkin = new GalerkinProduct(matrix, interpolation);
        product = refreshable ? galerkin : null;
        coarse = Hierarchy.Build(galerkin.Coarse, scale, refreshable);
        if (!refreshable) galerkin.Coarse.Rows.Release();

        int[] coarseSlots = coarse.Order.SlotOf;
        restricted = new float[RowOrder.WholeSlices(coarse.Order.Length)];
        restriction = Slice(galerkin.Restriction, galerkin.Restriction.Count, coarseSlots, restricted.Length, order.SlotOf);
        prolongation = Slice(interpolation.Rows, matrix.Owned, order.SlotOf, order.OwnedSlots, coarseSlots);
        if (Tune.Get("SHOW", 0) > 0) Console.WriteLine($"P nnz {interpolation.Rows.Entries} P {prolongation.Values.Length} R {restriction.Values.Length}");
        if (!refreshable) galerkin.Release();
        var halo = interpolation.CoarseMap.ToGhosts.Renumbered(coarseSlots);
        (toGhosts, toOwners) = (new Exchanger<float>(halo), new Exchanger<float>(halo.Reversed));
    }

    /// <summary>Collective.</summary>
    public void Apply(float[] residual, float[] solution)
    {
        SliceKernels.Multiply(restriction, residual, restricted, add: false);
        toOwners.Run(restricted, restricted, add: true);
        Array.Copy(restricted, coarse.RightHandSide, coarse.Order.OwnedSlots);
        coarse.Apply();
        toGhosts.Run(coarse.Solution, coarse.Solution);
        SliceKernels.Multiply(prolongation, coarse.Solution, solution, add: true);
    }

    /// <summary>Collective.</summary>
    public void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        if (product is null) throw new InvalidOperationException("This multigrid was built for one matrix only.");
        product.Refresh(matrix);
        coarse.Refresh(product.Coarse, scale, refreshable);
        if (refreshable) return;
        product.Release();
        product = null;
    }

    private static SlicedMatrix<float> Slice(SparseRows rows, int count, int[] rowSlots, int slots, int[] columnSlots)
    {
        (int[] starts, int[] columns, double[] values) = rows;
        var lengths = new int[slots];
        for (int row = 0; row < count; row++) lengths[rowSlots[row]] = starts[row + 1] - starts[row];
        var sliced = new SlicedMatrix<float>(lengths);
        for (int row = 0; row < count; row++)
        {
            for (int at = starts[row], place = sliced.FirstOf(rowSlots[row]); at < starts[row + 1]; at++, place += Simd.Width)
                (sliced.Columns[place], sliced.Values[place]) = (columnSlots[columns[at]], (float)values[at]);
        }

        return sliced;
    }
}
