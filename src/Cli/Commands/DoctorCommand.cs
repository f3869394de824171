using System.CommandLine;
using System.Numerics;
using System.Runtime.InteropServices;
using SplitLsq.Cli.Display;
using SplitLsq.Cli.Launching;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Runs;

namespace SplitLsq.Cli.Commands;

internal sealed class DoctorCommand : ExampledCommand
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    // What the trial's ranks are started with.
    private readonly Option<bool> trial = new("--trial") { Hidden = true };

    public DoctorCommand()
        : base("doctor", "Show the MPI, METIS and hardware found, try two ranks, and say how to mend what is missing.", "splitlsq doctor", "srun -n 8 splitlsq doctor")
    {
        Add(trial);
        SetAction(parsed => parsed.GetValue(trial) ? Try(MpiRuntime.World) : Examine(MpiRuntime.World));
    }

    private static int Try(Communicator world) => Job.Together(world, () =>
    {
        var cluster = Cluster.Survey(world);
        Terminal.Out.WriteRow("Trial", $"{Figures.Count(cluster.Seats.Count, "rank")} on {Figures.Count(cluster.Nodes.Count, "node")} exchanged messages through {MpiRuntime.Version}");
        if (world.Size == 1) return;
        var link = LinkSpeed.Measure(world);
        Terminal.Out.WriteRow("Messages", FormattableString.Invariant($"{1e6 * link.LatencySeconds:F1} microseconds each way, and {Figures.Bytes(link.BytesPerSecond)}/s"));
    });

    private static int Examine(Communicator world)
    {
        var output = Terminal.Out;
        output.WriteRow("Runtime", $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}");
        output.WriteRow("Hardware", $"{Figures.Count(Environment.ProcessorCount, "core")}, {Figures.Bytes(Cluster.OwnMemoryBytes)} of memory");
        output.WriteRow("Vectors", Vector.IsHardwareAccelerated ? $"{8 * Vector<byte>.Count} bits" : "none: the solver will be slow");
        output.WriteRow("METIS", Partitioner.Description);
        if (Partitioner.Advice is { } advice) output.WriteRow("", advice);
        if (world.Size > 1) return Try(world);

        foreach (var family in Enum.GetValues<MpiFamily>().Where(family => MpiLibrary.Names(family).Length > 0))
        {
            string missing = $"no {MpiLibrary.NameOf(family)} (tried {string.Join(", ", MpiLibrary.Names(family))})";
            var library = MpiLibrary.ForLauncher(Launcher.Programs.FirstOrDefault(), family);
            output.WriteRow("MPI", library is null ? missing : $"{library.Version}, in {library.File}");
        }

        var launcher = Launcher.Find();
        output.WriteRow("Launcher", $"{launcher.Program}, for {launcher.Library.Version}");
        if (launcher.Run(2, ["doctor", "--trial"], Patience) == ExitCodes.Done) return ExitCodes.Done;
        throw new MpiException(
            "Two ranks could not work together. Check that this machine's host name resolves, and that the launcher and the library come from the same MPI: "
            + $"{Launcher.Override} and {MpiLibrary.Override} name them. Without -n, splitlsq needs neither.");
    }
}
