using System.Runtime.InteropServices;

namespace SplitLsq.Platform;

/// <summary>Linux's numbers for <c>madvise</c>.</summary>
internal enum Advice
{
    DontNeed = 4,
    PreferHuge = 14,
    IncludeInDumps = 17,
}

/// <summary>Linux's calls about pages; elsewhere they do nothing. Only speed and the use of memory depend on them.</summary>
internal static unsafe partial class LinuxPages
{
    public const int HugePage = 1 << 21;

    private const int ReadAndWrite = 3;
    private const int DataLimit = 2;
    private const string NeverOvercommit = "2";

    /// <summary>Whether address space can be made writable at no cost: not under <c>ulimit -d</c>, nor without overcommit.</summary>
    public static bool WritableIsFree
    {
        get
        {
            if (!OperatingSystem.IsLinux()) return false;
            nuint* softAndHard = stackalloc nuint[2];
            if (GetLimit(DataLimit, softAndHard) != 0 || softAndHard[0] != nuint.MaxValue) return false;
            return ProcFiles.Read("sys/vm/overcommit_memory")?.Trim() != NeverOvercommit;
        }
    }

    public static nint RoundDown(nint address, nint page) => address & -page;

    public static nint RoundUp(nint address, nint page) => RoundDown(address + page - 1, page);

    /// <summary>Says whether the advice was taken.</summary>
    public static bool Advise(nint from, nint to, Advice advice) =>
        OperatingSystem.IsLinux() && to > from && Advise(from, to - from, (int)advice) == 0;

    public static bool MakeWritable(nint from, nint to) => OperatingSystem.IsLinux() && Protect(from, to - from, ReadAndWrite) == 0;

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nint length, int advice);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nint address, nint length, int access);

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, nuint* limits);
}
