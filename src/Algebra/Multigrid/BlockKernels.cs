using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The loops of <see cref="SliceKernels"/> for a <see cref="BlockCycle"/>, in which a vector is one row of all right-hand sides.</summary>
internal static unsafe class BlockKernels
{
    /// <summary>to = from + sign × A x, for the rows of one slice.</summary>
    /// <param name="ahead">The bytes to fetch ahead in the matrix.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(int* start, int* columns, float* values, Vector<float>* x, float sign, Vector<float>* from, Vector<float>* to, nint ahead)
    {
        for (nint row = 0; row < Simd.Width; row += 4)
        {
            Vector<float> a = default, b = default, c = default, d = default;
            for (nint at = start[0] + row, end = start[1]; at < end; at += Simd.Width)
            {
                Simd.Prefetch(row == 0 ? columns + at : values + at, ahead);
                ulong first = *(ulong*)(columns + at), second = *(ulong*)(columns + at + 2);
                a = Vector.MultiplyAddEstimate(new Vector<float>(values[at]), x[(uint)first], a);
                b = Vector.MultiplyAddEstimate(new Vector<float>(values[at + 1]), x[first >> 32], b);
                c = Vector.MultiplyAddEstimate(new Vector<float>(values[at + 2]), x[(uint)second], c);
                d = Vector.MultiplyAddEstimate(new Vector<float>(values[at + 3]), x[second >> 32], d);
            }

            Simd.Prefetch(from + row, ahead);
            Simd.Prefetch(from + row + 2, ahead);
            to[row] = from[row] + sign * a;
            to[row + 1] = from[row + 1] + sign * b;
            to[row + 2] = from[row + 2] + sign * c;
            to[row + 3] = from[row + 3] + sign * d;
        }
    }

    /// <summary>y += Aᵀ x, where x holds the rows of the slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTransposed(int* start, int* columns, float* values, Vector<float>* x, Vector<float>* y)
    {
        for (nint at = start[0], end = start[1]; at < end; at += Simd.Width)
        {
            Simd.Prefetch(columns + at, Simd.Ahead);
            Simd.Prefetch(values + at, Simd.Ahead);
            for (nint row = 0; row < Simd.Width; row++) y[(uint)columns[at + row]] += values[at + row] * x[row];
        }
    }

    /// <summary>See <see cref="DiagonalBlocks.Multiply"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyDiagonal(float* m, Vector<float>* x, nint size, nint ahead)
    {
        nint w = Simd.Width;
        for (nint entry = 0; entry < size * (size + 1) / 2; entry += 2) Simd.Prefetch(m + entry * w, ahead);
        for (float* end = m + w; m < end; m++, x++)
        {
            Vector<float> a = x[0], first = m[0] * a;
            if (size > 1)
            {
                Vector<float> b = x[w], second = Plus(m[w] * a, m[2 * w], b);
                first = Plus(first, m[w], b);
                if (size > 2)
                {
                    Vector<float> c = x[2 * w], third = Plus(Plus(m[3 * w] * a, m[4 * w], b), m[5 * w], c);
                    (first, second) = (Plus(first, m[3 * w], c), Plus(second, m[4 * w], c));
                    if (size > 3)
                    {
                        var d = x[3 * w];
                        (first, second, third) = (Plus(first, m[6 * w], d), Plus(second, m[7 * w], d), Plus(third, m[8 * w], d));
                        x[3 * w] = Plus(Plus(Plus(m[6 * w] * a, m[7 * w], b), m[8 * w], c), m[9 * w], d);
                    }

                    x[2 * w] = third;
                }

                x[w] = second;
            }

            x[0] = first;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Plus(Vector<float> sum, float weight, Vector<float> x) => Vector.MultiplyAddEstimate(new Vector<float>(weight), x, sum);
}
