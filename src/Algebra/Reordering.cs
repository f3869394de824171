using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>Copies a vector from one order into another. Each direction needs its own, as gathering takes half the time of scattering.</summary>
internal sealed unsafe class Reordering
{
    // In bytes: few entries move further than this.
    private const int Reach = 1 << 16;

    private readonly int[] sources;

    public Reordering(RowOrder from, RowOrder to)
    {
        sources = Pages.Allocate<int>(to.OwnedSlots, clear: false);
        Array.Fill(sources, from.ZeroSlot);
        for (int row = 0; row < to.Owned; row++) sources[to.SlotOf[row]] = from.SlotOf[row];
    }

    /// <summary>Sets all the slots before the ghosts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(Span<float> source, Span<float> target)
    {
        fixed (int* slots = sources)
        fixed (float* from = source, to = target)
        {
            for (nint slot = 0, end = sources.Length; slot < end; slot += Simd.Width)
            {
                Simd.Prefetch(slots + slot, Simd.Ahead);
                Simd.Prefetch(to + slot, Simd.Ahead);
                Simd.Prefetch(from + slot, Reach);
                Simd.Gather(from, slots + slot).Store(to + slot);
            }
        }
    }
}
