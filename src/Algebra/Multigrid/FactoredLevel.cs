using System.Numerics.Tensors;
using SplitLsq.Algebra.Cholesky;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// A V-cycle that smooths with an incomplete Cholesky factor. A strong anisotropy across the cells leaves modes of little
/// energy that are rough from row to row and yet many cells long, which neither Gauss–Seidel nor a coarse space reaches.
/// </summary>
internal sealed class FactoredLevel : Preconditioner
{
    private const int EntriesPerColumn = 16;
    private const int PowerSteps = 10;

    // Smoothing diverges if it multiplies any mode by more than 2.
    private const double LargestGain = 1.6;

    // Nearly all gains lie within this much of it, so the power method about it soon finds one that does not.
    private const float MiddleGain = 0.6f;

    private readonly Communicator ranks;
    private readonly IncompleteFactor factor;
    private readonly SlicedMatrix<float> negated;
    private readonly Exchanger<float> halo;
    private readonly float[] residual;
    private readonly CoarseCorrection? correction;
    private float damping;

    /// <summary>Collective.</summary>
    /// <param name="interpolation">Null for the last level.</param>
    public FactoredLevel(DistributedMatrix matrix, Interpolation? interpolation, double scale, bool refreshable)
        : base(RowOrder.Natural(matrix.Map))
    {
        (ranks, factor, residual) = (matrix.Map.Ranks, new IncompleteFactor(matrix, EntriesPerColumn), new float[Order.OwnedSlots]);
        negated = new SlicedMatrix<float>([.. Enumerable.Range(0, Order.OwnedSlots).Select(row => row < matrix.Owned ? matrix.Rows.ColumnsOf(row).Length : 0)]);
        halo = new Exchanger<float>(matrix.Map.ToGhosts.Renumbered(Order.SlotOf));
        Fill(matrix, scale);
        if (interpolation is not null) correction = new CoarseCorrection(new GalerkinProduct(matrix, interpolation), Order, scale, refreshable);
    }

    /// <summary>Collective. Such a level above the coarse space that classical multigrid would choose.</summary>
    public static FactoredLevel AboveClassical(DistributedMatrix matrix, double scale, bool refreshable)
    {
        var skeleton = Skeleton.Of(matrix);
        double[] cuts = Coarsening.StrengthCuts(skeleton.Rows, matrix.Owned);
        var interpolation = Interpolation.IfWorthwhile(skeleton, cuts, Coarsening.Split(skeleton, cuts));
        skeleton.Rows.Release();
        return new FactoredLevel(matrix, interpolation, scale, refreshable);
    }

    public override void Apply()
    {
        Solution.Clear();
        factor.AddSolution(RightHandSide, damping, Solution);
        correction?.Apply(Residual(), Solution);
        factor.AddSolution(Residual(), damping, Solution);
    }

    public override void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        Fill(matrix, scale);
        correction?.Refresh(matrix, scale, refreshable);
    }

    private void Fill(DistributedMatrix matrix, double scale)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        for (int row = 0; row < matrix.Owned; row++)
            for (int at = starts[row], place = negated.FirstOf(row); at < starts[row + 1]; at++) negated.Put(ref place, Order.SlotOf[columns[at]], (float)(-scale * values[at]));
        factor.Fill(matrix, scale);
        double gain = EstimateGain(matrix, scale);
        damping = gain > LargestGain ? (float)(LargestGain / gain) : 1;
    }

    private Span<float> Residual()
    {
        halo.Run(Solution, Solution);
        RightHandSide[..residual.Length].CopyTo(residual);
        SliceKernels.MultiplyAdd(negated, Solution, residual);
        return residual;
    }

    // The largest eigenvalue of (L Lᵀ)⁻¹ A, by the power method. Its Rayleigh quotient is in the energy's inner product.
    private double EstimateGain(DistributedMatrix matrix, double scale)
    {
        var random = new Random(ranks.Rank);
        float[] image = new float[Order.OwnedSlots];
        var x = Solution[..Order.OwnedSlots];
        for (int row = 0; row < matrix.Owned; row++)
            residual[row] = (float)((random.NextDouble() - 0.5) * Math.Sqrt(scale * matrix.Rows.Values[matrix.Rows.Find(row, row)]));
        x.Clear();
        RightHandSide.Clear();
        factor.AddSolution(residual, 1, x);

        double gain = 0;
        for (int step = 0; step < PowerSteps; step++)
        {
            Array.Clear(image);
            factor.AddSolution(Residual(), -1, image);
            double[] energies = [-TensorPrimitives.Dot(residual, x), -TensorPrimitives.Dot(residual, image)];
            ranks.AllReduce<double>(energies, Reduction.Sum);
            if (!(energies[0] > 0)) break;
            gain = Math.Max(gain, energies[1] / energies[0]);
            TensorPrimitives.MultiplyAdd(x, -MiddleGain, image, x);
            TensorPrimitives.Multiply(x, (float)(1 / Math.Sqrt(energies[0])), x);
        }

        return gain;
    }
}
