using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SplitLsq.Platform;

/// <summary>Linux and macOS.</summary>
internal sealed class UnixHost : Host
{
    private const uint NapMicroseconds = 50;
    private const int ReadOnly = 0;
    private const int ExclusiveWithoutWaiting = 2 | 4;
    private const string PerlSetsid = "setsid; exec { $ARGV[0] } @ARGV; exit 127";

    public override Software Software => Libc.IsMac ? Software.MacOS : Software.Linux;

    // SIGUSR1 has no name in .NET.
    public override PosixSignal[] StopSignals => [PosixSignal.SIGTERM, PosixSignal.SIGINT, (PosixSignal)(Libc.IsMac ? 30 : 10)];

    public override bool IsTerminal(StandardStream stream) => Libc.IsTerminal((int)stream) == 1;

    // Console writes escape codes to the pseudo-terminal that Open MPI puts between a rank and a pipe.
    // A FileStream keeps an offset of its own, so two of them would overwrite each other after '>log 2>&1'.
    public override void Write(StandardStream stream, string text)
    {
        for (ReadOnlySpan<byte> rest = Encoding.UTF8.GetBytes(text); !rest.IsEmpty;)
        {
            nint written = Libc.Write((int)stream, rest, rest.Length);
            if (written >= 0) rest = rest[(int)written..];
            else if (Libc.Error == Libc.Interrupted || Libc.Error == Libc.WouldBlock) Thread.Sleep(1);
            else return;
        }
    }

    public override Stream OpenInput() => new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0);

    public override void Nap() => _ = Libc.Sleep(NapMicroseconds);

    // Flush(flushToDisk: true) does not throw when fsync fails.
    public override void Sync(FileStream file)
    {
        file.Flush();
        Sync(Descriptor(file), file.Name);

        // There fsync stops at the drive's cache, and .NET knows how to go further.
        if (Libc.IsMac) file.Flush(flushToDisk: true);
    }

    public override void SyncFolder(string path)
    {
        int descriptor = Libc.Open(path, ReadOnly);
        if (descriptor < 0) throw Failure(path);
        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        Sync(descriptor, path);
    }

    // .NET ignores the result of close. Closing a copy of the descriptor gets the same one.
    public override void CheckWritten(FileStream file)
    {
        file.Flush();
        int copy = Libc.Duplicate(Descriptor(file));
        if (copy < 0 || (Libc.Close(copy) != 0 && Libc.Error != Libc.Interrupted)) throw Failure(file.Name);
    }

    public override bool IsLockConflict(IOException exception) => exception.HResult == Libc.WouldBlock;

    // .NET has asked for this lock already, but ignores every error other than a conflict.
    public override bool HoldsLock(FileStream file) => Libc.Lock(Descriptor(file), ExclusiveWithoutWaiting) == 0;

    public override void KeepingSignals(Action call) => SignalShield.Run(call);

    public override ProcessStartInfo Detached(string[] command)
    {
        // macOS has no setsid, but it has Perl.
        string[] session = SearchPath.Programs("setsid").FirstOrDefault() is { } setsid ? [setsid]
            : SearchPath.Programs("perl").FirstOrDefault() is { } perl ? [perl, "-MPOSIX", "-e", PerlSetsid]
            : [];
        string[] whole = [.. session, .. command];
        return new ProcessStartInfo(whole[0], whole[1..]);
    }

    private static int Descriptor(FileStream file) => (int)file.SafeFileHandle.DangerousGetHandle();

    private static void Sync(int descriptor, string path)
    {
        while (Libc.Sync(descriptor) != 0)
        {
            // Some file systems have no such call, above all for folders.
            int error = Libc.Error;
            if (error == Libc.InvalidArgument || error == Libc.NotSupported || error == Libc.NotImplemented) return;
            if (error != Libc.Interrupted) throw Failure(path);
        }
    }

    private static IOException Failure(string path) => new($"{Marshal.GetPInvokeErrorMessage(Libc.Error)} : '{path}'");
}
