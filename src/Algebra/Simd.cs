using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SplitLsq.Algebra;

/// <summary>The one vector operation that <see cref="Vector{T}"/> lacks: loading from scattered places.</summary>
internal static unsafe class Simd
{
    public static readonly bool Hw = Tune.Get("HW", 1) > 0;
    /// <summary>The rows in a slice: one vector of floats, or two of doubles.</summary>
    public static int Width => Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Gather(float* source, int* indices)
    {
        if (Hw && Avx2.IsSupported && Vector<float>.Count == 8) return Avx2.GatherVector256(source, Vector256.Load(indices), sizeof(float)).AsVector();
        if (Vector<float>.Count == 4) return Four(source, indices).AsVector();
        var low = Vector256.Create(Four(source, indices), Four(source, indices + 4));
        if (Vector<float>.Count == 8) return low.AsVector();
        return Vector512.Create(low, Vector256.Create(Four(source, indices + 8), Four(source, indices + 12))).AsVector();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Gather(double* source, int* indices)
    {
        if (Vector<double>.Count == 2) return Two(source, indices).AsVector();
        var low = Vector256.Create(Two(source, indices), Two(source, indices + 2));
        if (Vector<double>.Count == 4) return low.AsVector();
        return Vector512.Create(low, Vector256.Create(Two(source, indices + 4), Two(source, indices + 6))).AsVector();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Four(float* source, int* indices) =>
        Vector128.Create(source[(uint)indices[0]], source[(uint)indices[1]], source[(uint)indices[2]], source[(uint)indices[3]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Two(double* source, int* indices) => Vector128.Create(source[(uint)indices[0]], source[(uint)indices[1]]);
}
