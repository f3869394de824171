using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The sweeps of <see cref="GaussSeidel"/> for a <see cref="BlockCycle"/>.</summary>
internal sealed unsafe class BlockSmoother(SweepOrder order, Splitting parts, int backwardSweeps, Exchanger<float> halo)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForwardFromZero(Span<float> rightHandSide, Span<float> solution)
    {
        fixed (int* starts = parts.Lower.Starts, columns = parts.Lower.Columns)
        fixed (float* values = parts.Lower.Values, inverses = parts.Diagonal.Entries, loads = rightHandSide, results = solution)
        {
            Vector<float>* b = (Vector<float>*)loads, x = (Vector<float>*)results;
            float* inverse = inverses;
            foreach (var stage in order.Stages)
            {
                for (nint first = stage.FirstSlice, size = stage.Size; first < stage.EndSlice; first += size, inverse += stage.PerInverse * Simd.Width)
                {
                    for (nint slice = first, row = first * Simd.Width; slice < first + size; slice++, row += Simd.Width)
                        BlockKernels.Add(starts + slice, columns, values, x, -1, b + row, x + row, Simd.Ahead);
                    BlockKernels.MultiplyDiagonal(inverse, x + first * Simd.Width, size, Simd.Ahead);
                }
            }
        }
    }

    /// <summary>Collective.</summary>
    public void RestrictResidual(Span<float> solution, SlicedMatrix<float> prolongation, Span<float> restricted)
    {
        halo.Begin(solution);
        RestrictResidual(order.BorderSlices, parts.Upper.Slices, solution, prolongation, restricted);
        halo.End(solution);
        RestrictResidual(0, order.BorderSlices, solution, prolongation, restricted);
    }

    /// <summary>Collective.</summary>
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RestrictResidual(nint firstSlice, nint endSlice, Span<float> solution, SlicedMatrix<float> prolongation, Span<float> restricted)
    {
        Vector<float>* zeros = stackalloc Vector<float>[Simd.Width], residual = stackalloc Vector<float>[Simd.Width];
        new Span<Vector<float>>(zeros, Simd.Width).Clear();
        fixed (int* starts = parts.Upper.Starts, columns = parts.Upper.Columns, coarseStarts = prolongation.Starts, coarseColumns = prolongation.Columns)
        fixed (float* values = parts.Upper.Values, weights = prolongation.Values, x = solution, y = restricted)
        {
            for (nint slice = firstSlice; slice < endSlice; slice++)
            {
                BlockKernels.Add(starts + slice, columns, values, (Vector<float>*)x, -1, zeros, residual, Simd.Ahead);
                BlockKernels.AddTransposed(coarseStarts + slice, coarseColumns, weights, residual, (Vector<float>*)y);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(ReadOnlySpan<Stage> stages, Span<float> rightHandSide, Span<float> solution)
    {
        // The upper part comes first, as it holds what a row on the border takes from its own last value.
        (var main, var rest) = parts.Sum is null ? (parts.Upper, parts.Lower) : (parts.Sum, null);
        fixed (int* starts = main.Starts, columns = main.Columns, restStarts = rest?.Starts, restColumns = rest?.Columns)
        fixed (float* values = main.Values, restValues = rest?.Values, inverses = parts.Diagonal.Entries, loads = rightHandSide, results = solution)
        {
            Vector<float>* b = (Vector<float>*)loads, x = (Vector<float>*)results;
            for (int i = stages.Length - 1; i >= 0; i--)
            {
                float* inverse = inverses + (nint)stages[i].EndInverse * Simd.Width;
                for (nint slice = stages[i].EndSlice, last = stages[i].FirstSlice, size = stages[i].Size; slice > last;)
                {
                    for (nint first = slice - size; slice > first;)
                    {
                        nint row = --slice * Simd.Width;
                        BlockKernels.Add(starts + slice, columns, values, x, -1, b + row, x + row, -Simd.Ahead);
                        if (restStarts != null) BlockKernels.Add(restStarts + slice, restColumns, restValues, x, -1, x + row, x + row, -Simd.Ahead);
                    }

                    BlockKernels.MultiplyDiagonal(inverse -= stages[i].PerInverse * Simd.Width, x + slice * Simd.Width, size, -Simd.Ahead);
                }
            }
        }
    }
}
