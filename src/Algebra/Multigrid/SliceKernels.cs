using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The single-precision inner loops of a multigrid cycle.</summary>
internal static unsafe class SliceKernels
{
    /// <summary>y += A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyAdd(SlicedMatrix<float> matrix, float[] source, float[] target)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns)
        fixed (float* values = matrix.Values, x = source, y = target)
        {
            for (int slice = 0, slices = matrix.Slices; slice < slices; slice++)
            {
                float* result = y + slice * Simd.Width;
                Simd.Prefetch(result, Simd.Ahead);
                (Product(starts + slice, columns, values, x) + Vector.Load(result)).Store(result);
            }
        }
    }

    /// <summary>y −= Pᵀ A x, for some slices of A. Scattering by the rows of P saves storing both Pᵀ and A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractRestricted(SlicedMatrix<float> matrix, int[] slices, float[] source, SlicedMatrix<float> prolongation, float[] target)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns, coarseStarts = prolongation.Starts, coarseColumns = prolongation.Columns)
        fixed (float* values = matrix.Values, weights = prolongation.Values, x = source, y = target)
        {
            foreach (int slice in slices)
            {
                Simd.Prefetch(x + slice * Simd.Width, Simd.NeighboursAhead);
                var product = -Product(starts + slice, columns, values, x);
                for (nint at = coarseStarts[slice], end = coarseStarts[slice + 1]; at < end; at += Simd.Width)
                {
                    Simd.Prefetch(coarseColumns + at, Simd.Ahead);
                    Simd.Prefetch(weights + at, Simd.Ahead);
                    Simd.ScatterAdd(product * Vector.Load(weights + at), y, coarseColumns + at);
                }
            }
        }
    }

    /// <summary>Solves (D + L) x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SweepForward(SlicedMatrix<float> lower, float[] inverseDiagonal, float[] rightHandSide, float[] solution)
    {
        fixed (int* starts = lower.Starts, columns = lower.Columns)
        fixed (float* values = lower.Values, inverse = inverseDiagonal, b = rightHandSide, x = solution)
        {
            for (int slice = 0, slices = lower.Slices; slice < slices; slice++)
            {
                int row = slice * Simd.Width;
                FetchRows(b + row, inverse + row, x + row, direction: 1);
                ((Vector.Load(b + row) - Product(starts + slice, columns, values, x)) * Vector.Load(inverse + row)).Store(x + row);
            }
        }
    }

    /// <summary>x = D⁻¹ (b − L x − U x), in place, from the last slice to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SweepBackward(SlicedMatrix<float> lower, SlicedMatrix<float> upper, float[] inverseDiagonal, float[] rightHandSide, float[] solution)
    {
        fixed (int* lowerStarts = lower.Starts, lowerColumns = lower.Columns, upperStarts = upper.Starts, upperColumns = upper.Columns)
        fixed (float* lowerValues = lower.Values, upperValues = upper.Values, inverse = inverseDiagonal, b = rightHandSide, x = solution)
        {
            for (int slice = lower.Slices - 1; slice >= 0; slice--)
            {
                int row = slice * Simd.Width;
                FetchRows(b + row, inverse + row, x + row, direction: -1);
                var coupling = ReversedProduct(lowerStarts + slice, lowerColumns, lowerValues, x) + ReversedProduct(upperStarts + slice, upperColumns, upperValues, x);
                ((Vector.Load(b + row) - coupling) * Vector.Load(inverse + row)).Store(x + row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Product(int* start, int* columns, float* values, float* x)
    {
        var sum = Vector<float>.Zero;
        for (nint at = start[0], end = start[1]; at < end; at += Simd.Width) sum = AddColumn(sum, columns + at, values + at, x, Simd.Ahead);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchRows(float* b, float* inverse, float* x, nint direction)
    {
        Simd.Prefetch(b, direction * Simd.Ahead);
        Simd.Prefetch(inverse, direction * Simd.Ahead);
        Simd.Prefetch(x, direction * Simd.NeighboursAhead);
    }

    // A backward sweep streams only if it also reads each slice from its end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ReversedProduct(int* start, int* columns, float* values, float* x)
    {
        var sum = Vector<float>.Zero;
        for (nint at = start[1] - Simd.Width, first = start[0]; at >= first; at -= Simd.Width) sum = AddColumn(sum, columns + at, values + at, x, -Simd.Ahead);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> AddColumn(Vector<float> sum, int* columns, float* values, float* x, nint ahead)
    {
        Simd.Prefetch(columns, ahead);
        Simd.Prefetch(values, ahead);
        return Vector.MultiplyAddEstimate(Vector.Load(values), Simd.Gather(x, columns), sum);
    }
}
