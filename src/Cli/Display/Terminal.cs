using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using SplitLsq.Parallel;

namespace SplitLsq.Cli.Display;

/// <summary>
/// Standard output for results and standard error for all else; on ranks other than 0, both lead nowhere. It stands in for
/// <see cref="Console"/>, which writes escape codes to the pseudo-terminal that Open MPI puts between a rank and a pipe.
/// </summary>
internal static partial class Terminal
{
    // Tells the ranks that -n starts of the terminal behind mpiexec, and which of their descriptors to reach it by.
    private const string TerminalVariable = "SPLITLSQ_TERMINAL";
    private const int LabelWidth = 11;

    public static TextWriter Out { get; } = Open(1);

    public static TextWriter Error { get; } = Open(Environment.GetEnvironmentVariable(TerminalVariable) == "1" ? 1 : 2);

    /// <summary>Whether a person watches standard error, so that a line can be redrawn.</summary>
    public static bool IsInteractive =>
        Environment.GetEnvironmentVariable(TerminalVariable) is not null
        || (MpiRuntime.LaunchedSize == 1 && Environment.GetEnvironmentVariable("TERM") != "dumb" && IsTerminal(2) == 1);

    /// <summary>mpiexec keeps no order between the two streams, so where both go to the terminal its ranks use only one.</summary>
    public static void ShareWith(ProcessStartInfo launcher)
    {
        if (IsInteractive) launcher.Environment[TerminalVariable] = IsTerminal(1) == 1 ? "1" : "2";
    }

    public static void Warn(string message) => Error.WriteLine("warning: " + message);

    /// <summary>Prints a failure, and returns its exit code.</summary>
    public static int Fail(Failure failure)
    {
        Error.WriteLine("error: " + failure.Message.Replace("\n", "\n       ", StringComparison.Ordinal));
        return failure.Code;
    }

    public static void WriteRow(this TextWriter writer, string label, string value) => writer.WriteLine(label.PadRight(LabelWidth) + value);

    private static TextWriter Open(int descriptor) => MpiRuntime.LaunchedSize > 1 && MpiRuntime.LaunchedRank != 0 ? TextWriter.Null : new DescriptorWriter(descriptor);

    [LibraryImport("libc", EntryPoint = "isatty")]
    private static partial int IsTerminal(int descriptor);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint WriteBytes(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    // A FileStream keeps an offset of its own, so two of them would overwrite each other after '>log 2>&1'.
    private sealed class DescriptorWriter(int descriptor) : TextWriter
    {
        private const int Interrupted = 4;
        private const int WouldBlock = 11;

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void WriteLine(string? value) => Write(value + "\n");

        // A reader that has gone away, as head does, is no reason to end a run.
        public override void Write(string? value)
        {
            for (ReadOnlySpan<byte> rest = Encoding.GetBytes(value ?? ""); !rest.IsEmpty;)
            {
                nint written = WriteBytes(descriptor, rest, rest.Length);
                if (written >= 0) rest = rest[(int)written..];
                else if (Marshal.GetLastPInvokeError() is Interrupted or WouldBlock) Thread.Sleep(1);
                else return;
            }
        }
    }
}
