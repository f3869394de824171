using System.Runtime.InteropServices;
using SplitLsq.Cli.Display;
using SplitLsq.Parallel;
using SplitLsq.Platform;

namespace SplitLsq.Cli.Launching;

/// <summary>Turns SIGTERM, SIGINT and SIGUSR1 into a request to stop in good order.</summary>
internal static class StopSignals
{
    private static readonly CancellationTokenSource Source = new();
    private static readonly CancellationTokenSource QuitSource = new();

    // A registration ends when it is collected.
    private static readonly List<PosixSignalRegistration> Registrations = [];
    private static long? firstInterrupt;

    /// <summary>Cancelled just before a second Ctrl+C ends the process.</summary>
    public static CancellationToken Quitting => QuitSource.Token;

    /// <summary>From now on the signals cancel this token, and no longer end the process.</summary>
    public static CancellationToken Listen()
    {
        if (Registrations.Count == 0)
        {
            foreach (var signal in Host.Current.StopSignals) Registrations.Add(PosixSignalRegistration.Create(signal, Handle));
        }

        return Source.Token;
    }

    public static void Request() => Source.Cancel();

    private static void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        if (context.Signal == PosixSignal.SIGINT && !MpiRuntime.IsLaunched)
        {
            // Wrappers such as timeout deliver one interrupt twice in a row; a person takes longer.
            const int EchoMilliseconds = 100;
            if (firstInterrupt is null) Terminal.Error.WriteLine("\nStopping after the next step. Press Ctrl+C again to quit at once.");
            firstInterrupt ??= Environment.TickCount64;
            context.Cancel = Environment.TickCount64 - firstInterrupt < EchoMilliseconds;
            if (!context.Cancel) QuitSource.Cancel();
        }

        Request();
    }
}
