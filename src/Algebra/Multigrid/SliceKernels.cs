using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The single-precision inner loops of a multigrid cycle. A slice is given by its place in <see cref="SlicedMatrix{T}.Starts"/>.</summary>
internal static unsafe class SliceKernels
{
    /// <summary>y += A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyAdd(SlicedMatrix<float> matrix, Span<float> source, Span<float> target)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns)
        fixed (float* values = matrix.Values, x = source, y = target)
        {
            for (nint slice = 0, slices = matrix.Slices; slice < slices; slice++)
            {
                float* result = y + slice * Simd.Width;
                Simd.Prefetch(result, Simd.Ahead);
                (Product(starts + slice, columns, values, x) + Vector.Load(result)).Store(result);
            }
        }
    }

    /// <summary>y += Aᵀ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposedAdd(SlicedMatrix<float> matrix, Span<float> source, Span<float> target)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns)
        fixed (float* values = matrix.Values, x = source, y = target)
            for (nint slice = 0, slices = matrix.Slices; slice < slices; slice++) AddTransposed(starts + slice, columns, values, Vector.Load(x + slice * Simd.Width), y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Product(int* start, int* columns, float* values, float* x)
    {
        var sum = Vector<float>.Zero;
        for (nint at = start[0], end = start[1]; at < end; at += Simd.Width)
            sum = Vector.MultiplyAddEstimate(Fetch(columns + at, values + at, Simd.Ahead), Simd.Gather(x, columns + at), sum);
        return sum;
    }

    /// <summary>A backward sweep streams only if it also reads each slice from its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> ReversedProduct(int* start, int* columns, float* values, float* x)
    {
        var sum = Vector<float>.Zero;
        for (nint at = start[1] - Simd.Width, first = start[0]; at >= first; at -= Simd.Width)
            sum = Vector.MultiplyAddEstimate(Fetch(columns + at, values + at, -Simd.Ahead), Simd.Gather(x, columns + at), sum);
        return sum;
    }

    /// <summary>y += Aᵀ x, where x has one entry for each row of the slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTransposed(int* start, int* columns, float* values, Vector<float> x, float* y)
    {
        for (nint at = start[0], end = start[1]; at < end; at += Simd.Width) Simd.ScatterAdd(x * Fetch(columns + at, values + at, Simd.Ahead), y, columns + at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Fetch(int* columns, float* values, nint ahead)
    {
        Simd.Prefetch(columns, ahead);
        Simd.Prefetch(values, ahead);
        return Vector.Load(values);
    }
}
