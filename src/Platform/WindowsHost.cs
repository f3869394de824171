using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;

namespace SplitLsq.Platform;

/// <summary>Windows, where .NET's own calls are enough.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsHost : Host
{
    private const int SharingViolation = unchecked((int)0x80070020);

    public override Software Software => Software.Windows;

    public override PosixSignal[] StopSignals => [PosixSignal.SIGTERM, PosixSignal.SIGINT];

    public override bool IsTerminal(StandardStream stream) =>
        !(stream == StandardStream.Output ? Console.IsOutputRedirected : Console.IsErrorRedirected);

    public override void Write(StandardStream stream, string text)
    {
        if (IsTerminal(stream))
        {
            // UTF-16 shows every letter, and unlike UTF-8 does not change the console's code page for good.
            if (Console.OutputEncoding is not UnicodeEncoding) Console.OutputEncoding = Encoding.Unicode;
            (stream == StandardStream.Output ? Console.Out : Console.Error).Write(text);
            return;
        }

        using var bytes = stream == StandardStream.Output ? Console.OpenStandardOutput() : Console.OpenStandardError();
        bytes.Write(Encoding.UTF8.GetBytes(text));
    }

    public override Stream OpenInput() => Console.OpenStandardInput();

    // The shortest sleep can last 15 ms.
    public override void Nap() => Thread.Sleep(0);

    public override void Sync(FileStream file) => file.Flush(flushToDisk: true);

    // NTFS journals its names in order.
    public override void SyncFolder(string path)
    {
    }

    public override void CheckWritten(FileStream file) => file.Flush();

    public override bool IsLockConflict(IOException exception) => exception.HResult == SharingViolation;

    public override bool HoldsLock(FileStream file) => true;

    // The C library's handlers have no bearing on the console's events.
    public override void KeepingSignals(Action call) => call();

    public override ProcessStartInfo Detached(string[] command) => new(command[0], command[1..]) { CreateNewProcessGroup = true };
}
