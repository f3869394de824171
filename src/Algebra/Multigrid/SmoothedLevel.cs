using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>A V-cycle: a forward Gauss–Seidel sweep, a correction from the coarse level, and a backward sweep.</summary>
internal sealed class SmoothedLevel : Preconditioner
{
    private readonly GaussSeidel smoother;
    private readonly CoarseCorrection? correction;
    private readonly float[] residual;

    private SmoothedLevel(DistributedMatrix matrix, RowOrder order, CoarseCorrection? correction, double scale)
        : base(order)
    {
        this.correction = correction;
        smoother = new GaussSeidel(matrix, order, scale);
        residual = new float[order.OwnedSlots];
    }

    /// <summary>Collective.</summary>
    public static SmoothedLevel Create(DistributedMatrix matrix, double scale, bool refreshable)
    {
        double[] cuts = Coarsening.StrengthCuts(matrix.Rows, matrix.Owned);
        bool[] isCoarse = Coarsening.Split(matrix, cuts);
        var order = RowOrder.Coloured(matrix, isCoarse);

        // Where the diagonal dominates every row, as at very small time steps, smoothing alone is enough.
        long coarseRows = matrix.Map.Ranks.Sum((long)isCoarse.AsSpan().Count(true));
        bool coarsens = coarseRows > 0 && coarseRows < 0.9 * matrix.Map.Global;
        var interpolation = coarsens ? Interpolation.Build(matrix, cuts, isCoarse) : null;
        Pages.Release(cuts);
        var correction = interpolation is null ? null : new CoarseCorrection(matrix, order, interpolation, scale, refreshable);
        return new SmoothedLevel(matrix, order, correction, scale);
    }

    public override void Apply()
    {
        smoother.ForwardFromZero(RightHandSide, Solution);
        if (correction is not null)
        {
            smoother.ResidualAfterForward(Solution, residual);
            correction.Apply(residual, Solution);
        }

        smoother.Backward(RightHandSide, Solution);
    }

    public override void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        smoother.Fill(matrix, scale);
        correction?.Refresh(matrix, scale, refreshable);
    }
}
