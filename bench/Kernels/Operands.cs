using SplitLsq.Memory;

namespace SplitLsq.Kernels;

/// <summary>Vectors that lie in memory as the solver's do.</summary>
internal static class Operands
{
    public static ArraySegment<T> Filled<T>(int length, T value)
        where T : unmanaged
    {
        var array = Pages.AllocateAligned<T>(length);
        array.AsSpan().Fill(value);
        return array;
    }
}
