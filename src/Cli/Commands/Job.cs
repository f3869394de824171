using System.CommandLine;
using SplitLsq.Cli.Display;
using SplitLsq.Cli.Launching;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Cli.Commands;

/// <summary>Gives a command the ranks that it asks for.</summary>
internal static class Job
{
    /// <summary>
    /// Does the work here if this is one process or already a rank. With -n, starts the same command line on so many ranks;
    /// a signal to this process then reaches the work through <see cref="StopSignals.Listen"/>.
    /// </summary>
    public static int OnRanks(ParseResult parsed, Func<Communicator, int> work)
    {
        var world = MpiRuntime.World;
        int ranks = parsed.GetValue(SharedOptions.Ranks) ?? world.Size;
        if (ranks > 1 && world.Size == 1) return Launcher.Find().Run(ranks, Environment.GetCommandLineArgs()[1..]);
        if (ranks != world.Size) Terminal.Warn($"-n {ranks} is ignored, because the launcher has started {world.Size} ranks.");
        return work(world);
    }

    /// <summary>Collective. Does the work; if it fails on any rank, prints why once. Returns the exit code.</summary>
    public static int Together(Communicator world, Action work) =>
        world.Together(work, ExitCodes.Describe) is { } failure ? Terminal.Fail(failure) : ExitCodes.Done;
}
