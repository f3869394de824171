using System.Diagnostics;
using SplitLsq.Cli.Display;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Platform;
using SplitLsq.Runs;

namespace SplitLsq.Cli.Launching;

/// <summary>An mpiexec, and the MPI library that belongs to it. It starts this program on several ranks.</summary>
internal sealed record Launcher(string Program, MpiLibrary Library)
{
    /// <summary>The environment variable that names a launcher in place of the usual ones.</summary>
    public const string Override = "SPLITLSQ_MPIEXEC";

    private const double EmptyRankBytes = 40e6;

    private static readonly string[] OpenMpiNames = ["Open MPI", "OpenRTE", "PRRTE"];
    private static readonly string[] StepVariables = ["SLURM_", "PMI_", "PMIX_RANK", "PMIX_NAMESPACE", "PMIX_SERVER_", "PALS_"];

    /// <summary>The launchers that there are, in the order of the PATH.</summary>
    public static IEnumerable<string> Programs => SearchPath.Programs(Names);

    private static string[] Names =>
        Environment.GetEnvironmentVariable(Override) is { Length: > 0 } chosen ? [chosen] : Host.Current.Software.Launchers;

    private static string[] ThisProgram => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]]
        : [Environment.ProcessPath!];

    /// <summary>The first whose library loads.</summary>
    /// <exception cref="MpiException">There is none.</exception>
    public static Launcher Find()
    {
        var passed = new List<string>();
        foreach (string program in Programs)
        {
            var family = FamilyOf(program);
            if (MpiLibrary.ForLauncher(program, family) is not { } library)
            {
                passed.Add($"{program} needs {string.Join(" or ", MpiLibrary.Names(family))} of {MpiLibrary.NameOf(family)}");
                continue;
            }

            if (passed.Count > 0 && !MpiLibrary.IsChosen) Terminal.Warn($"{passed[0]}, which did not load, so {program} is used.");
            return new Launcher(program, library);
        }

        string cause = passed.Count > 0 ? string.Join("; ", passed) : $"{string.Join(" or ", Names)} was not found";
        throw new MpiException(
            $"Several ranks need MPI, but {cause}. Install it ({Host.Current.Software.HowToGetMpi}), load its module, "
            + $"or name its files in {Override} and {MpiLibrary.Override}. Without -n, splitlsq runs as one process.");
    }

    /// <summary>Runs this program on so many ranks of this machine, and returns their exit code. They share this process's output.</summary>
    public int Run(int ranks, IEnumerable<string> arguments, TimeSpan? timeLimit = null)
    {
        // The run's own estimate comes too late for this: it needs the ranks to have started.
        if (ranks * EmptyRankBytes > Cluster.OwnMemoryBytes)
        {
            throw new InputException(
                $"{Figures.Count(ranks)} ranks would not fit in this machine's {Figures.Bytes(Cluster.OwnMemoryBytes)} of memory "
                + "even with nothing to do. Ask for fewer.");
        }

        var stop = StopSignals.Listen();
        using var process = Process.Start(Command(ranks, arguments))!;
        using var forwarding = stop.Register(() => LauncherLink.AskToStop(process));
        using var quitting = StopSignals.Quitting.Register(() => process.Kill(entireProcessTree: true));
        if (!process.WaitForExit(timeLimit ?? Timeout.InfiniteTimeSpan))
        {
            process.Kill(entireProcessTree: true);
            return Fail($"The ranks did not end within {Figures.Duration(timeLimit!.Value.TotalSeconds)}.");
        }

        if (StopSignals.Quitting.IsCancellationRequested) return ExitCodes.Fault;
        return process.ExitCode is ExitCodes.Done or ExitCodes.Fault or ExitCodes.BadInput or ExitCodes.SolveFailed or ExitCodes.Stopped
            ? process.ExitCode
            : Fail($"A rank was killed or could not start: {Program} ended with code {process.ExitCode}. "
                + "If the run wrote a checkpoint, --resume goes on from there.");
    }

    private static int Fail(string message) => Terminal.Fail(new Failure(ExitCodes.Fault, message));

    private static MpiFamily FamilyOf(string program)
    {
        string suffix = Path.GetExtension(program);
        if (suffix is ".mpich" or ".hydra" || Host.Current.Software.OpenMpi.Length == 0) return MpiFamily.Mpich;
        if (suffix is ".openmpi") return MpiFamily.OpenMpi;
        using var process = Process.Start(new ProcessStartInfo(program, "--version") { RedirectStandardOutput = true })!;
        string version = process.StandardOutput.ReadToEnd();
        return OpenMpiNames.Any(name => version.Contains(name, StringComparison.Ordinal)) ? MpiFamily.OpenMpi : MpiFamily.Mpich;
    }

    private ProcessStartInfo Command(int ranks, IEnumerable<string> arguments)
    {
        string[] options = Library.Family == MpiFamily.OpenMpi ? ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none"] : [];

        // The terminal's Ctrl+C would make mpiexec abort the job.
        var start = Host.Current.Detached([Program, .. options, "-n", $"{ranks}", .. ThisProgram, .. arguments]);
        start.Environment[MpiLibrary.Override] = Library.File;
        LauncherLink.Offer(start, ranks);
        Terminal.ShareWith(start);

        // After any exit code but 0, Open MPI 4 would lecture and pause for seconds. Version 5 refuses these as options.
        start.Environment.TryAdd("OMPI_MCA_orte_execute_quiet", "1");
        start.Environment.TryAdd("OMPI_MCA_odls_base_sigkill_timeout", "0");

        // mpiexec would ask Slurm for a new step, and wait for the cores that the shell's own step holds.
        if (LaunchEnvironment.InSlurmShell)
        {
            foreach (string name in start.Environment.Keys.ToArray())
                if (StepVariables.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))) start.Environment.Remove(name);
        }

        return start;
    }
}
