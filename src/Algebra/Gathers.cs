using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SplitLsq.Algebra;

/// <summary>A way to load a slice's worth of floats from scattered places, as two vectors of doubles.</summary>
internal unsafe interface IGather
{
    static abstract void Widened(float* source, int* indices, out Vector<double> low, out Vector<double> high);
}

internal readonly unsafe struct SingleLoads : IGather
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Widened(float* source, int* indices, out Vector<double> low, out Vector<double> high) =>
        (low, high) = (Simd.GatherWidened(source, indices), Simd.GatherWidened(source, indices + Vector<double>.Count));
}

/// <summary>
/// AVX2's gather, where there is one. It is slower than single loads on data in cache, and several times slower on some processors.
/// On others it gains up to a fifth while a matrix streams from memory.
/// </summary>
internal readonly unsafe struct GatherInstruction : IGather
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Widened(float* source, int* indices, out Vector<double> low, out Vector<double> high)
    {
        if (Avx2.IsSupported && Simd.Width == Vector256<float>.Count)
        {
            var gathered = Avx2.GatherVector256(source, Vector256.Load(indices), sizeof(float)).AsVector();
            (low, high) = (Vector.WidenLower(gathered), Vector.WidenUpper(gathered));
        }
        else
        {
            SingleLoads.Widened(source, indices, out low, out high);
        }
    }
}
