using System.Runtime.InteropServices;

namespace SplitLsq.Platform;

/// <summary>The C library of Linux and macOS, with those of its numbers that are used.</summary>
internal static unsafe partial class Libc
{
    public const int Interrupted = 4;
    public const int InvalidArgument = 22;

    private const string Library = "libc";

    public static bool IsMac { get; } = OperatingSystem.IsMacOS();

    public static int WouldBlock => IsMac ? 35 : 11;

    public static int NotSupported => IsMac ? 45 : 95;

    public static int NotImplemented => IsMac ? 78 : 38;

    public static int Error => Marshal.GetLastPInvokeError();

    [LibraryImport(Library, EntryPoint = "isatty")]
    public static partial int IsTerminal(int descriptor);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport(Library, EntryPoint = "usleep")]
    public static partial int Sleep(uint microseconds);

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "dup", SetLastError = true)]
    public static partial int Duplicate(int descriptor);

    [LibraryImport(Library, EntryPoint = "close", SetLastError = true)]
    public static partial int Close(int descriptor);

    [LibraryImport(Library, EntryPoint = "fsync", SetLastError = true)]
    public static partial int Sync(int descriptor);

    [LibraryImport(Library, EntryPoint = "flock", SetLastError = true)]
    public static partial int Lock(int descriptor, int operation);

    [LibraryImport(Library, EntryPoint = "sigemptyset")]
    public static partial int ClearSet(void* signals);

    [LibraryImport(Library, EntryPoint = "sigaddset")]
    public static partial int AddToSet(void* signals, int signal);

    [LibraryImport(Library, EntryPoint = "sigaction")]
    public static partial int SetAction(int signal, void* action, void* before);

    [LibraryImport(Library, EntryPoint = "signal")]
    public static partial nint SetHandler(int signal, nint handler);

    [LibraryImport(Library, EntryPoint = "pthread_sigmask")]
    public static partial int SetMask(int how, void* signals, void* before);

    [LibraryImport(Library, EntryPoint = "sigwait")]
    public static partial int WaitForSignal(void* signals, int* signal);

    [LibraryImport(Library, EntryPoint = "pthread_self")]
    public static partial nint ThisThread();

    [LibraryImport(Library, EntryPoint = "pthread_kill")]
    public static partial int SignalThread(nint thread, int signal);

    [LibraryImport(Library, EntryPoint = "kill")]
    public static partial int SignalProcess(int process, int signal);
}
