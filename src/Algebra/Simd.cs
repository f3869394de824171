using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>What <see cref="Vector{T}"/> lacks: fetching ahead, and loading from scattered places.</summary>
internal static unsafe class Simd
{
    public const int CacheLine = Pages.CacheLine;

    // In bytes: about what memory delivers while one request for it is under way.
    public const int Ahead = 2048;

    public const float Tiny = 1e-20f;

    /// <summary>The rows in a slice: one vector of floats, or two of doubles.</summary>
    public static int Width => Vector<float>.Count;

    /// <summary>Starts to fetch what lies so many bytes further on, which need not exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* place, nint bytes)
    {
        if (Sse.IsSupported) Sse.Prefetch0((byte*)place + bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Gather(float* source, int* indices)
    {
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

    /// <summary>Half a slice's worth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> GatherWidened(float* source, int* indices)
    {
        if (Vector<double>.Count == 2) return Vector128.WidenLower(Vector128.Create(source[(uint)indices[0]], source[(uint)indices[1]], 0, 0)).AsVector();
        if (Vector<double>.Count == 4) return Vector256.WidenLower(Four(source, indices).ToVector256Unsafe()).AsVector();
        return Vector512.WidenLower(Vector256.Create(Four(source, indices), Four(source, indices + 4)).ToVector512Unsafe()).AsVector();
    }

    /// <summary>Takes fewer instructions than <see cref="Vector.Sum"/>, which sums each half on its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector<float> values) =>
        Vector<float>.Count == 8 ? Vector128.Sum(values.AsVector256().GetLower() + values.AsVector256().GetUpper()) : Vector.Sum(values);

    /// <summary>For entries of vectors of about unit length. Subnormal numbers would slow a whole cycle down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> WithoutTiny(Vector<float> values) =>
        Vector.AndNot(values, Vector.AsVectorSingle(Vector.LessThan(Vector.Abs(values), new Vector<float>(Tiny))));

    /// <summary>Indices may repeat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ScatterAdd(Vector<float> values, float* target, int* indices)
    {
        AddFour(values.AsVector128(), target, indices);
        if (Vector<float>.Count > 4) AddFour(values.AsVector256().GetUpper(), target, indices + 4);
        if (Vector<float>.Count <= 8) return;
        AddFour(values.AsVector512().GetUpper().GetLower(), target, indices + 8);
        AddFour(values.AsVector512().GetUpper().GetUpper(), target, indices + 12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFour(Vector128<float> values, float* target, int* indices)
    {
        ulong first = ((ulong*)indices)[0], second = ((ulong*)indices)[1];
        target[(uint)first] += values[0];
        target[first >> 32] += values[1];
        target[(uint)second] += values[2];
        target[second >> 32] += values[3];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Four(float* source, int* indices)
    {
        // Loads are the bottleneck, so each takes two indices.
        ulong first = ((ulong*)indices)[0], second = ((ulong*)indices)[1];
        return Vector128.Create(source[(uint)first], source[first >> 32], source[(uint)second], source[second >> 32]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Two(double* source, int* indices)
    {
        ulong both = *(ulong*)indices;
        return Vector128.Create(source[(uint)both], source[both >> 32]);
    }
}
