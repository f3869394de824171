using SplitLsq.Memory;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>A V-cycle: a forward Gauss–Seidel sweep, a correction from the coarse level, and backward sweeps.</summary>
internal sealed class SmoothedLevel : Preconditioner
{
    /// <summary>A given coarse space is many times smaller than one that is chosen, and leaves more to the smoother.</summary>
    public const int SweepsAboveGivenSpace = 4;

    private readonly GaussSeidel smoother;
    private readonly CoarseCorrection? correction;
    private DistributedMatrix? skeleton;

    private SmoothedLevel(RowOrder order, GaussSeidel smoother, CoarseCorrection? correction, DistributedMatrix? skeleton)
        : base(order)
    {
        (this.smoother, this.correction, this.skeleton) = (smoother, correction, skeleton);
    }

    /// <summary>Collective.</summary>
    public static SmoothedLevel Create(DistributedMatrix matrix, double scale, bool refreshable, bool isSpent)
    {
        var skeleton = Skeleton.Of(matrix);
        double[] cuts = Coarsening.StrengthCuts(skeleton.Rows, matrix.Owned);
        bool[] isCoarse = Coarsening.Split(skeleton, cuts);
        var order = new SweepOrder(skeleton, RowBlocks.Single(skeleton), isCoarse);
        var interpolation = Interpolation.IfWorthwhile(skeleton, cuts, isCoarse);
        Pages.Release(cuts);
        var smoother = new GaussSeidel(skeleton, order, scale, backwardSweeps: 1);
        if (!refreshable) skeleton.Rows.Release();
        var galerkin = interpolation is null ? null : new GalerkinProduct(matrix, interpolation);
        if (isSpent) matrix.Rows.Release();
        var correction = galerkin is null ? null : new CoarseCorrection(galerkin, order.Rows, scale, refreshable);
        return new SmoothedLevel(order.Rows, smoother, correction, refreshable ? skeleton : null);
    }

    /// <summary>Collective. A level whose coarse space is given.</summary>
    public static SmoothedLevel Above(Interpolation interpolation, DistributedMatrix matrix, double scale, bool refreshable)
    {
        var skeleton = Skeleton.Of(matrix);
        var order = new SweepOrder(skeleton, RowBlocks.Strongest(skeleton), isCoarse: []);
        var smoother = new GaussSeidel(skeleton, order, scale, SweepsAboveGivenSpace);
        if (!refreshable) skeleton.Rows.Release();
        var correction = new CoarseCorrection(new GalerkinProduct(matrix, interpolation), order.Rows, scale, refreshable);
        return new SmoothedLevel(order.Rows, smoother, correction, refreshable ? skeleton : null);
    }

    public override void Apply()
    {
        smoother.ForwardFromZero(RightHandSide, Solution);
        correction?.Apply(smoother, Solution);
        smoother.Backward(RightHandSide, Solution);
    }

    public override BlockCycle ForBlocks() => new BlockLevel(Order, smoother.ForBlocks(), correction?.ForBlocks());

    public override void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        if (skeleton is null) throw new InvalidOperationException("This multigrid was built for one matrix only.");
        Skeleton.Refresh(skeleton.Rows, matrix.Rows);
        smoother.Fill(skeleton, scale);
        if (!refreshable)
        {
            skeleton.Rows.Release();
            skeleton = null;
        }

        correction?.Refresh(matrix, scale, refreshable);
    }
}
