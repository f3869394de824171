using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The single-precision inner loops of a multigrid cycle.</summary>
internal static unsafe class SliceKernels
{
    /// <summary>y = A x, or y += A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(SlicedMatrix<float> matrix, float[] source, float[] target, bool add)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns)
        fixed (float* values = matrix.Values, x = source, y = target)
        {
            for (int slice = 0, slices = matrix.Slices; slice < slices; slice++)
            {
                var product = Product(starts + slice, columns, values, x);
                float* result = y + slice * Simd.Width;
                (add ? product + Vector.Load(result) : product).Store(result);
            }
        }
    }

    /// <summary>y = −A x on some slices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyNegated(SlicedMatrix<float> matrix, int[] slices, float[] source, float[] target)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns)
        fixed (float* values = matrix.Values, x = source, y = target)
        {
            foreach (int slice in slices) (-Product(starts + slice, columns, values, x)).Store(y + slice * Simd.Width);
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
                var coupling = Product(lowerStarts + slice, lowerColumns, lowerValues, x) + Product(upperStarts + slice, upperColumns, upperValues, x);
                ((Vector.Load(b + row) - coupling) * Vector.Load(inverse + row)).Store(x + row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Product(int* start, int* columns, float* values, float* x)
    {
        var sum = Vector<float>.Zero;
        for (nint at = start[0], end = start[1]; at < end; at += Simd.Width)
            sum = Vector.MultiplyAddEstimate(Vector.Load(values + at), Simd.Gather(x, columns + at), sum);
        return sum;
    }
}
