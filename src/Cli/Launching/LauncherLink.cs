using System.Diagnostics;
using SplitLsq.Parallel;
using SplitLsq.Platform;

namespace SplitLsq.Cli.Launching;

/// <summary>
/// Ties the ranks that -n starts to the process that started them, through the standard input that every mpiexec passes on to rank 0.
/// A byte asks them to stop, and the end of the input says that the starter has died. Signals would not do: Open MPI answers
/// SIGTERM by killing its ranks, and SIGKILL cannot be passed on.
/// </summary>
internal static class LauncherLink
{
    private const string RanksVariable = "SPLITLSQ_LAUNCHED_RANKS";

    public static void Offer(ProcessStartInfo start, int ranks)
    {
        start.RedirectStandardInput = true;
        start.Environment[RanksVariable] = $"{ranks}";
    }

    public static void AskToStop(Process launcher)
    {
        try
        {
            launcher.StandardInput.WriteLine();
        }
        catch (IOException)
        {
            // The job has ended by itself.
        }
    }

    /// <summary>Called by every process as it starts. It does nothing unless -n started it.</summary>
    public static void Join()
    {
        if (Environment.GetEnvironmentVariable(RanksVariable) is not { } ranks) return;
        if (ranks != $"{LaunchEnvironment.Current.Size ?? MpiRuntime.World.Size}")
        {
            throw new MpiException(
                $"The launcher did not tell this process that it is one of {ranks} ranks. "
                + $"Name the mpiexec of MPICH or Open MPI in {Launcher.Override}.");
        }

        if (MpiRuntime.Rank == 0) new Thread(Watch) { IsBackground = true }.Start();
    }

    private static void Watch()
    {
        using var input = Host.Current.OpenInput();
        while (input.ReadByte() >= 0) StopSignals.Request();

        // mpiexec ends the other ranks once one is killed.
        Process.GetCurrentProcess().Kill();
    }
}
