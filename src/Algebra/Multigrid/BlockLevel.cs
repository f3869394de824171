using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>What a <see cref="CoarseCorrection"/> is made of, for blocks.</summary>
internal sealed record BlockCorrection(BlockCycle Coarse, SlicedMatrix<float> Prolongation, Exchanger<float> ToOwners, Exchanger<float> ToGhosts);

/// <summary>The V-cycle of a <see cref="SmoothedLevel"/>, for blocks.</summary>
internal sealed unsafe class BlockLevel(RowOrder order, BlockSmoother smoother, BlockCorrection? correction) : BlockCycle(order)
{
    public override void Apply()
    {
        smoother.ForwardFromZero(RightHandSide, Solution);
        if (correction is var (coarse, prolongation, toOwners, toGhosts))
        {
            coarse.RightHandSide.Clear();
            smoother.RestrictResidual(Solution, prolongation, coarse.RightHandSide);
            toOwners.Run(coarse.RightHandSide, coarse.RightHandSide, add: true);
            coarse.Apply();
            toGhosts.Run(coarse.Solution, coarse.Solution);
            Prolong(prolongation, coarse.Solution);
        }

        smoother.Backward(RightHandSide, Solution);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prolong(SlicedMatrix<float> prolongation, Span<float> coarse)
    {
        fixed (int* starts = prolongation.Starts, columns = prolongation.Columns)
        fixed (float* values = prolongation.Values, x = coarse, results = Solution)
        {
            var y = (Vector<float>*)results;
            for (nint slice = 0, slices = prolongation.Slices; slice < slices; slice++, y += Simd.Width)
                BlockKernels.Add(starts + slice, columns, values, (Vector<float>*)x, 1, y, y, Simd.Ahead);
        }
    }
}
