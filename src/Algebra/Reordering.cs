using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>Copies a vector from one order into another. Each direction needs its own, as gathering takes half the time of scattering.</summary>
internal sealed unsafe class Reordering(RowOrder from, RowOrder to)
{
    /// <summary>So many entries follow the last source, for loops that look ahead.</summary>
    public const int Padding = 64;

    // In bytes: few entries move further than this.
    private const int Reach = 1 << 16;

    private readonly int[] sources = Sources(from, to);

    /// <summary>For each slot before the ghosts, where its entry comes from.</summary>
    public static int[] Sources(RowOrder from, RowOrder to)
    {
        int[] slots = Pages.Allocate<int>(to.OwnedSlots + Padding, clear: false);
        Array.Fill(slots, from.ZeroSlot);
        for (int row = 0; row < to.Owned; row++) slots[to.SlotOf[row]] = from.SlotOf[row];
        return slots;
    }

    /// <summary>Sets all the slots before the ghosts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(Span<float> source, Span<float> target)
    {
        fixed (int* slots = sources)
        fixed (float* read = source, written = target)
        {
            for (nint slot = 0, end = sources.Length - Padding; slot < end; slot += Simd.Width)
            {
                Simd.Prefetch(slots + slot, Simd.Ahead);
                Simd.Prefetch(written + slot, Simd.Ahead);
                Simd.Prefetch(read + slot, Reach);
                Simd.Gather(read, slots + slot).Store(written + slot);
            }
        }
    }
}
