using System.Runtime.InteropServices;
using SplitLsq.Platform;

namespace SplitLsq.Memory;

/// <summary>
/// Advises the system about the memory of large arrays. It is handed back the moment an array is finished with: the garbage
/// collector would keep it for a while, and set-up would then need twice the memory that solving does.
/// </summary>
internal static unsafe class Pages
{
    public const int CacheLine = 64;

    private const int SmallestWorthwhile = 1 << 18;

    // Handing back part of a huge page breaks the rest of it into small ones.
    private const int WorthBreaking = LinuxPages.HugePage / 4 * 3;

    /// <summary>A large array, on huge pages where the system offers them: they are much quicker to get, and to gather from.</summary>
    public static T[] Allocate<T>(int length, bool clear = true)
        where T : unmanaged
    {
        if ((long)length * sizeof(T) < SmallestWorthwhile) return new T[length];
        Heap.Recycle();
        var array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* first = array)
        {
            nint from = (nint)first, to = (nint)(first + length), page = Environment.SystemPageSize;
            Heap.Cover(to);
            if (to - from >= LinuxPages.HugePage)
                LinuxPages.Advise(LinuxPages.RoundDown(from, page), LinuxPages.RoundUp(to, page), Advice.PreferHuge);
            if (clear) Clear(from, to);
        }

        return array;
    }

    /// <summary>Zeros that start on a cache line, so that no vector spans two. That makes a matrix product a tenth quicker.</summary>
    public static ArraySegment<T> AllocateAligned<T>(int length)
        where T : unmanaged
    {
        var array = Allocate<T>(length + CacheLine / sizeof(T));
        fixed (T* first = array)
            return new ArraySegment<T>(array, (int)(LinuxPages.RoundUp((nint)first, CacheLine) - (nint)first) / sizeof(T), length);
    }

    /// <summary>The entries must not be read again before they are written.</summary>
    public static void Release<T>(Span<T> entries)
        where T : unmanaged
    {
        if ((long)entries.Length * sizeof(T) < SmallestWorthwhile) return;
        Heap.CountRelease();
        fixed (T* first = entries)
        {
            nint from = LinuxPages.RoundUp((nint)first, Environment.SystemPageSize);
            nint to = LinuxPages.RoundDown((nint)(first + entries.Length), Environment.SystemPageSize);
            nint endOfHead = Math.Min(LinuxPages.RoundUp(from, LinuxPages.HugePage), to);
            nint startOfTail = Math.Max(LinuxPages.RoundDown(to, LinuxPages.HugePage), endOfHead);
            if (endOfHead - from < WorthBreaking) from = endOfHead;
            if (to - startOfTail < WorthBreaking) to = startOfTail;
            LinuxPages.Advise(from, to, Advice.DontNeed);
        }
    }

    /// <summary>Hands back the memory of all that is no longer used. It moves every array, so it suits a moment when there are few.</summary>
    public static void ReleaseGarbage()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        Heap.Cover();
    }

    // Pages that are handed back read as zeros, and take no memory until they are written.
    private static void Clear(nint from, nint to)
    {
        nint innerFrom = LinuxPages.RoundUp(from, LinuxPages.HugePage), innerTo = LinuxPages.RoundDown(to, LinuxPages.HugePage);
        if (!LinuxPages.Advise(innerFrom, innerTo, Advice.DontNeed)) innerFrom = innerTo = to;
        NativeMemory.Clear((void*)from, (nuint)(innerFrom - from));
        NativeMemory.Clear((void*)innerTo, (nuint)(to - innerTo));
    }
}
