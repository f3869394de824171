using SplitLsq.Output;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Refining;

/// <summary>Writes the history, the frames and the mesh of the round that turned out to be the last.</summary>
internal static class RoundOutput
{
    /// <summary>Collective.</summary>
    public static void Write(GoalSearch search, RunFiles files, Communicator world, RunOptions options, Action<string> warn)
    {
        var round = search.Last;
        files.WriteMesh(search.Mesh.Part, search.Mesh.Summary);
        files.OpenSolved(round.Records);
        bool needsEarlierFrames = round.Plan.Case.Output.Fields && !round.Plan.Problem.Time.IsSteady && round.Simulation.IsOver;
        if (needsEarlierFrames && Replay(round.Plan, files, world, options)) return;
        if (needsEarlierFrames) warn("The run was stopped before it had written the fields of all earlier times. Those of the end time are whole.");
        files.WriteFrameIfDue(round.Simulation);
    }

    // A round keeps only its last fields. Taking its steps again costs less than writing the frames of every round.
    private static bool Replay(RunPlan plan, RunFiles files, Communicator world, RunOptions options)
    {
        if (world.Any(options.Stop.IsCancellationRequested || world.Timeline.Now >= options.WallTime?.TotalSeconds)) return false;
        options.Observer?.Note("Solving on the last mesh once more, to write its fields.");
        var again = new Round(plan, world);
        files.WriteFrameIfDue(again.Simulation);
        return again.March(options, files.WriteFrameIfDue);
    }
}
