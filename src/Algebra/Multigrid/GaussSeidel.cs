using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>Block Gauss–Seidel within a rank and Jacobi between ranks.</summary>
internal sealed unsafe class GaussSeidel
{
    private readonly SweepOrder order;
    private readonly int backwardSweeps;
    private readonly Splitting parts;
    private readonly int[] forwardPlan;
    private readonly int[] residualPlan;
    private readonly int[] backwardPlan;
    private readonly Exchanger<float> halo;

    public GaussSeidel(DistributedMatrix matrix, SweepOrder order, double scale, int backwardSweeps)
    {
        (this.order, this.backwardSweeps, parts) = (order, backwardSweeps, new Splitting(matrix, order, scale, keepsSum: backwardSweeps > 1));
        forwardPlan = Lookahead.Plan(order.Rows.Length, direction: 1, parts.Lower);
        residualPlan = Lookahead.Plan(order.Rows.Length, direction: 1, parts.Upper);
        backwardPlan = Lookahead.Plan<float>(order.Rows.Length, direction: -1, parts.Sum is { } sum ? [sum] : [parts.Lower, parts.Upper]);
        halo = new Exchanger<float>(matrix.Map.ToGhosts.Renumbered(order.Rows.SlotOf));
    }

    /// <summary>Takes new values on the same pattern.</summary>
    public void Fill(DistributedMatrix matrix, double scale) => parts.Fill(matrix, scale);

    public BlockSmoother ForBlocks() => new(order, parts, backwardSweeps, halo.Widened(Simd.Width));

    /// <summary>Solves (D + L) x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForwardFromZero(Span<float> rightHandSide, Span<float> solution)
    {
        fixed (int* starts = parts.Lower.Starts, columns = parts.Lower.Columns, plan = forwardPlan)
        fixed (float* values = parts.Lower.Values, inverses = parts.Diagonal.Entries, b = rightHandSide, x = solution)
        {
            var inverse = (Vector<float>*)inverses;
            foreach (var stage in order.Stages)
            {
                for (nint first = stage.FirstSlice, size = stage.Size, perInverse = stage.PerInverse; first < stage.EndSlice; first += size, inverse += perInverse)
                {
                    for (nint slice = first; slice < first + size; slice++)
                    {
                        nint row = slice * Simd.Width;
                        Simd.Prefetch(b + row, Simd.Ahead);
                        Lookahead.Fetch(plan, slice, direction: 1, x);
                        (Vector.Load(b + row) - SliceKernels.Product(starts + slice, columns, values, x)).Store(x + row);
                    }

                    DiagonalBlocks.Multiply(inverse, (Vector<float>*)x + first, size, Simd.Ahead);
                }
            }
        }
    }

    /// <summary>Collective. Adds Pᵀ times the residual that the forward sweep left.</summary>
    public void RestrictResidual(Span<float> solution, SlicedMatrix<float> prolongation, Span<float> restricted)
    {
        halo.Begin(solution);
        RestrictResidual(order.BorderSlices, parts.Upper.Slices, solution, prolongation, restricted);
        halo.End(solution);
        RestrictResidual(0, order.BorderSlices, solution, prolongation, restricted);
    }

    /// <summary>Collective. The border comes last, so the halo travels during the rest of a sweep.</summary>
    public void Backward(Span<float> rightHandSide, Span<float> solution)
    {
        for (int sweep = 0; sweep < backwardSweeps; sweep++)
        {
            halo.Begin(solution);
            Backward(order.Stages.AsSpan(order.BorderStages), rightHandSide, solution);
            halo.End(solution);
            Backward(order.Stages.AsSpan(0, order.BorderStages), rightHandSide, solution);
        }
    }

    // The residual is −U x. Scattering it by the rows of P saves storing both it and Pᵀ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RestrictResidual(nint firstSlice, nint endSlice, Span<float> solution, SlicedMatrix<float> prolongation, Span<float> restricted)
    {
        fixed (int* starts = parts.Upper.Starts, columns = parts.Upper.Columns, coarseStarts = prolongation.Starts, coarseColumns = prolongation.Columns, plan = residualPlan)
        fixed (float* values = parts.Upper.Values, weights = prolongation.Values, x = solution, y = restricted)
        {
            for (nint slice = firstSlice; slice < endSlice; slice++)
            {
                Lookahead.Fetch(plan, slice, direction: 1, x);
                SliceKernels.AddTransposed(coarseStarts + slice, coarseColumns, weights, -SliceKernels.Product(starts + slice, columns, values, x), y);
            }
        }
    }

    // x = D⁻¹ (b − L x − U x), in place.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(ReadOnlySpan<Stage> stages, Span<float> rightHandSide, Span<float> solution)
    {
        (var main, var rest) = parts.Sum is null ? (parts.Lower, parts.Upper) : (parts.Sum, null);
        fixed (int* starts = main.Starts, columns = main.Columns, restStarts = rest?.Starts, restColumns = rest?.Columns, plan = backwardPlan)
        fixed (float* values = main.Values, restValues = rest?.Values, inverses = parts.Diagonal.Entries, b = rightHandSide, x = solution)
        {
            for (int i = stages.Length - 1; i >= 0; i--)
            {
                var inverse = (Vector<float>*)inverses + stages[i].EndInverse;
                for (nint slice = stages[i].EndSlice, last = stages[i].FirstSlice, size = stages[i].Size, perInverse = stages[i].PerInverse; slice > last;)
                {
                    for (nint first = slice - size; slice > first;)
                    {
                        nint row = --slice * Simd.Width;
                        Simd.Prefetch(b + row, -Simd.Ahead);
                        Lookahead.Fetch(plan, slice, direction: -1, x);
                        var coupling = SliceKernels.ReversedProduct(starts + slice, columns, values, x);
                        if (restStarts != null) coupling += SliceKernels.ReversedProduct(restStarts + slice, restColumns, restValues, x);
                        (Vector.Load(b + row) - coupling).Store(x + row);
                    }

                    DiagonalBlocks.Multiply(inverse -= perInverse, (Vector<float>*)x + slice, size, -Simd.Ahead);
                }
            }
        }
    }
}
