using System.Runtime.InteropServices;

namespace SplitLsq.Memory;

/// <summary>
/// Advises the system about the memory of large arrays. It is handed back the moment an array is finished with: the garbage
/// collector would keep it for a while, and set-up would then need twice the memory that solving does.
/// </summary>
internal static unsafe partial class Pages
{
    private const int DontNeed = 4;
    private const int PreferHuge = 14;
    private const int HugePage = 1 << 21;
    private const int SmallestWorthwhile = 1 << 18;

    /// <summary>A large array, on huge pages where the system offers them: they are much quicker to get, and to gather from.</summary>
    public static T[] Allocate<T>(int length, bool clear = true)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        if ((long)length * sizeof(T) >= HugePage) Advise(array.AsSpan(), PreferHuge, Environment.SystemPageSize);
        if (!clear) return array;

        // Pages that are handed back read as zeros, and take no memory until they are written. Part of a huge one would split it.
        int edge = Advise(array.AsSpan(), DontNeed, HugePage) ? HugePage / sizeof(T) + 1 : length;
        Array.Clear(array, 0, edge);
        if (edge < length) Array.Clear(array, length - edge, edge);
        return array;
    }

    /// <summary>The entries must not be read again before they are written.</summary>
    public static void Release<T>(Span<T> entries)
        where T : unmanaged => Advise(entries, DontNeed, Environment.SystemPageSize);

    /// <summary>Hands back the memory of all that is no longer used. It moves every array, so it suits a moment when there are few.</summary>
    public static void ReleaseGarbage() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    // Applies to the whole pages among the entries, and says whether it did.
    private static bool Advise<T>(Span<T> entries, int advice, nint page)
        where T : unmanaged
    {
        if ((long)entries.Length * sizeof(T) < SmallestWorthwhile || !OperatingSystem.IsLinux()) return false;
        fixed (T* first = entries)
        {
            nint from = ((nint)first + page - 1) & -page, to = (nint)(first + entries.Length) & -page;
            return to > from && Advise(from, to - from, advice) == 0;
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nint length, int advice);
}
