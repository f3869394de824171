using System.Runtime.InteropServices;

namespace SplitLsq.Algebra;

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
        if ((long)length * sizeof(T) >= HugePage) Advise(array, 0, PreferHuge);
        if (clear) Array.Clear(array);
        return array;
    }

    /// <summary>The entries from <paramref name="start"/> on must not be read again before they are written.</summary>
    public static void Release<T>(T[] array, int start = 0)
        where T : unmanaged => Advise(array, start, DontNeed);

    /// <summary>Hands back the memory of all that is no longer used. It moves every array, so it suits a moment when there are few.</summary>
    public static void ReleaseGarbage() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    private static void Advise<T>(T[] array, int start, int advice)
        where T : unmanaged
    {
        if ((long)(array.Length - start) * sizeof(T) < SmallestWorthwhile || !OperatingSystem.IsLinux()) return;
        fixed (T* first = array)
        {
            nint page = Environment.SystemPageSize, from = ((nint)(first + start) + page - 1) & -page, to = (nint)(first + array.Length) & -page;
            _ = Advise(from, to - from, advice);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nint length, int advice);
}
