using SplitLsq.Platform;

namespace SplitLsq.Memory;

/// <summary>
/// Keeps the whole managed heap on huge pages. The collector makes its address space writable only up to the last object, but
/// Linux gives a huge page only where all of it is writable. So each array would get small pages at both ends, and their faults
/// do not become fewer as ranks are added.
/// </summary>
internal static unsafe class Heap
{
    private const int ShortestLead = 64 << 20;
    private const int LongestLead = 256 << 20;
    private const int ReleasesPerCollection = 2;

    private static nint bottom;
    private static nint top;
    private static nint ceiling;
    private static int releases;

    private static bool IsInCharge => ceiling != 0;

    /// <summary>For the start of a program that has the process to itself. Without it, the other methods do nothing.</summary>
    public static void TakeCharge()
    {
        if (!LinuxPages.WritableIsFree) return;

        // The collector's regions lie in one reservation, and the first of them in its lower half.
        if (GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is not long reserved || reserved <= 0) return;
        fixed (byte* first = new byte[1]) top = bottom = LinuxPages.RoundUp((nint)first, LinuxPages.HugePage);
        ceiling = LinuxPages.RoundDown(bottom + (nint)(reserved / 2), LinuxPages.HugePage) - LinuxPages.HugePage;
        Cover(top);
    }

    /// <summary>Prepares the heap to well beyond an address in it. A collection undoes this for the parts that it frees.</summary>
    public static void Cover(nint address = 0)
    {
        if (!IsInCharge) return;
        top = Math.Max(top, LinuxPages.RoundUp(address, LinuxPages.HugePage));

        // The system counts what is writable as committed, so a rank with little work gets a short lead.
        nint end = Math.Min(top + Math.Clamp(top - bottom, ShortestLead, LongestLead), ceiling);
        if (!LinuxPages.MakeWritable(bottom, end)) return;
        LinuxPages.Advise(bottom, end, Advice.PreferHuge);

        // The collector gives this advice as it advances, which would cut the next huge page in two.
        LinuxPages.Advise(bottom, end, Advice.IncludeInDumps);
    }

    public static void CountRelease() => releases++;

    /// <summary>Released arrays keep the huge pages that they share with others. A collection lets new arrays move in there.</summary>
    public static void Recycle()
    {
        if (!IsInCharge || releases < ReleasesPerCollection) return;
        releases = 0;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: false);
    }
}
