using System.Diagnostics;
using System.Text;
using SplitLsq.Parallel;
using SplitLsq.Platform;

namespace SplitLsq.Cli.Display;

/// <summary>Standard output for results and standard error for all else; on ranks other than 0, both lead nowhere.</summary>
internal static class Terminal
{
    // Tells the ranks that -n starts of the terminal behind mpiexec, and which of their descriptors to reach it by.
    private const string TerminalVariable = "SPLITLSQ_TERMINAL";
    private const int LabelWidth = 11;

    private static readonly TextWriter Results = new HostWriter(StandardStream.Output);

    private static readonly TextWriter Remarks =
        Environment.GetEnvironmentVariable(TerminalVariable) == "1" ? Results : new HostWriter(StandardStream.Error);

    public static TextWriter Out => MpiRuntime.Rank == 0 ? Results : TextWriter.Null;

    public static TextWriter Error => MpiRuntime.Rank == 0 ? Remarks : TextWriter.Null;

    /// <summary>Whether a person watches standard error, so that a line can be redrawn.</summary>
    public static bool IsInteractive =>
        Environment.GetEnvironmentVariable(TerminalVariable) is not null
        || (!MpiRuntime.IsLaunched && Environment.GetEnvironmentVariable("TERM") != "dumb"
            && Host.Current.IsTerminal(StandardStream.Error));

    /// <summary>mpiexec keeps no order between the two streams, so where both go to the terminal its ranks use only one.</summary>
    public static void ShareWith(ProcessStartInfo launcher)
    {
        if (IsInteractive) launcher.Environment[TerminalVariable] = Host.Current.IsTerminal(StandardStream.Output) ? "1" : "2";
    }

    public static void Warn(string message) => Error.WriteLine("warning: " + message);

    /// <summary>Prints a failure, and returns its exit code.</summary>
    public static int Fail(Failure failure, bool onAnyRank = false)
    {
        (onAnyRank ? Remarks : Error).WriteLine("error: " + failure.Message.Replace("\n", "\n       ", StringComparison.Ordinal));
        return failure.Code;
    }

    public static void WriteRow(this TextWriter writer, string label, string value) => writer.WriteLine(label.PadRight(LabelWidth) + value);

    private sealed class HostWriter(StandardStream stream) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void WriteLine(string? value) => Write(value + NewLine);

        public override void Write(string? value) => Host.Current.Write(stream, value ?? "");
    }
}
