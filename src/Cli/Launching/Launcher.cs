using System.Diagnostics;
using SplitLsq.Cli.Display;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Cli.Launching;

/// <summary>An mpiexec whose MPI library is here as well. It starts this program on several ranks.</summary>
internal sealed record Launcher(string Path, MpiFamily Family)
{
    /// <summary>The environment variable that names a launcher in place of the usual ones.</summary>
    public const string Override = "SPLITLSQ_MPIEXEC";

    private const double EmptyRankBytes = 40e6;

    private static readonly string[] Usual = ["mpiexec.mpich", "mpiexec.hydra", "mpiexec.openmpi", "mpiexec", "mpirun"];

    public static string NameOf(MpiFamily family) => family == MpiFamily.Mpich ? "MPICH" : "Open MPI";

    /// <exception cref="MpiException">There is none.</exception>
    public static Launcher Find()
    {
        string[] names = Environment.GetEnvironmentVariable(Override) is { Length: > 0 } chosen ? [chosen] : Usual;
        var tried = new List<string>();
        foreach (string name in names)
        {
            if (OnPath(name) is not { } path)
            {
                tried.Add($"{name} was not found");
                continue;
            }

            var family = FamilyOf(path);
            if (MpiLibrary.TryLoad(family) != 0) return new Launcher(path, family);
            tried.Add($"{name} needs {string.Join(" or ", MpiLibrary.Candidates(family))} of {NameOf(family)}");
        }

        throw new MpiException(
            $"Several ranks need MPI, but {string.Join("; ", tried)}. Install it (on Debian or Ubuntu, 'sudo apt-get install mpich'), load its module, "
            + $"or name its files in {Override} and {MpiLibrary.Override}. Without -n, splitlsq runs as one process.");
    }

    /// <summary>Runs this program on so many ranks of this machine, and returns their exit code. They share this process's output.</summary>
    public int Run(int ranks, IEnumerable<string> arguments, TimeSpan? timeLimit = null)
    {
        // The run's own estimate comes too late for this: it needs the ranks to have started.
        if (ranks * EmptyRankBytes > Cluster.OwnMemoryBytes)
            throw new InputException($"{Figures.Count(ranks)} ranks would not fit in this machine's {Figures.Bytes(Cluster.OwnMemoryBytes)} of memory even with nothing to do. Ask for fewer.");

        // In a session of its own, mpiexec does not get the terminal's Ctrl+C, which would make it abort the job.
        string[] session = OnPath("setsid") is { } setsid ? [setsid] : [];
        string[] options = Family == MpiFamily.OpenMpi ? ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--quiet"] : [];
        string[] command = [.. session, Path, .. options, "-n", $"{ranks}", .. ThisProgram(), .. arguments];
        var start = new ProcessStartInfo(command[0], command[1..]);
        LauncherLink.Offer(start, ranks);
        Terminal.ShareWith(start);

        // Open MPI would pause for seconds after any exit code but 0.
        start.Environment.TryAdd("OMPI_MCA_odls_base_sigkill_timeout", "0");

        var stop = StopSignals.Listen();
        using var process = Process.Start(start)!;
        using var forwarding = stop.Register(() => LauncherLink.AskToStop(process));
        using var quitting = StopSignals.Quitting.Register(() => process.Kill(entireProcessTree: true));
        if (!process.WaitForExit(timeLimit ?? Timeout.InfiniteTimeSpan))
        {
            process.Kill(entireProcessTree: true);
            return Terminal.Fail(new Failure(ExitCodes.Fault, $"The ranks did not end within {Figures.Duration(timeLimit!.Value.TotalSeconds)}."));
        }

        if (StopSignals.Quitting.IsCancellationRequested) return ExitCodes.Fault;
        if (process.ExitCode is ExitCodes.Done or ExitCodes.Fault or ExitCodes.BadInput or ExitCodes.SolveFailed or ExitCodes.Stopped) return process.ExitCode;
        return Terminal.Fail(new Failure(
            ExitCodes.Fault, $"A rank was killed or could not start: {Path} ended with code {process.ExitCode}. If the run wrote a checkpoint, --resume goes on from there."));
    }

    private static string[] ThisProgram() =>
        System.IO.Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]] : [Environment.ProcessPath!];

    private static string? OnPath(string name) => (name.Contains('/') ? ["."] : Environment.GetEnvironmentVariable("PATH")?.Split(System.IO.Path.PathSeparator) ?? [])
        .Select(folder => System.IO.Path.Combine(folder, name))
        .FirstOrDefault(File.Exists);

    private static MpiFamily FamilyOf(string path)
    {
        if (path.EndsWith(".mpich", StringComparison.Ordinal) || path.EndsWith(".hydra", StringComparison.Ordinal)) return MpiFamily.Mpich;
        if (path.EndsWith(".openmpi", StringComparison.Ordinal)) return MpiFamily.OpenMpi;
        using var process = Process.Start(new ProcessStartInfo(path, "--version") { RedirectStandardOutput = true })!;
        string version = process.StandardOutput.ReadToEnd();
        return version.Contains("Open MPI", StringComparison.Ordinal) || version.Contains("OpenRTE", StringComparison.Ordinal) ? MpiFamily.OpenMpi : MpiFamily.Mpich;
    }
}
