using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;
using SplitLsq.Parallel;
using SplitLsq.Runs;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Output;

/// <summary>run.log. Rank 0 writes it for all ranks, because appends from several nodes get lost on network file systems.</summary>
internal sealed class RunLog(string path, RunPlan plan) : IDisposable
{
    public const string Name = "run.log";

    private readonly Logger logger = new LoggerConfiguration().WriteTo.File(new CompactJsonFormatter(), path, fileSizeLimitBytes: null).CreateLogger();

    public void Began(Cluster cluster, int step)
    {
        Write(0, LogEventLevel.Information, "Solving {Title} with {Scheme} on {Cells} cells, from step {Step} of {Steps}", plan.Case.Title, plan.Problem.Scheme, plan.Mesh.Summary.Cells, step, plan.Problem.Time.Count);
        Write(0, LogEventLevel.Information, "{Ranks} ranks on {Cores} cores, layout {Layout}, MPI {Mpi}", plan.Ranks, cluster.Cores, plan.LayoutName, MpiRuntime.Version);
        for (int rank = 0; rank < plan.Ranks; rank++)
            Write(rank, LogEventLevel.Information, "Running on {Host} as process {ProcessId}", cluster.Seats[rank].Host, cluster.Seats[rank].ProcessId);
    }

    public void Stepped(StepRecord record) => Write(
        0, LogEventLevel.Information, "Step {Step} reached time {Time} in {UIterations} and {FluxIterations} iterations", record.Step, record.Time, record.UIterations, record.FluxIterations);

    public void Solved(int number, GoalRound round) => Write(
        0, LogEventLevel.Information, "Round {Round} on {Cells} cells put the goal between {Lower} and {Upper}", number, round.Cells, round.Lower, round.Upper);

    public void Checkpointed(int step) => Write(0, LogEventLevel.Information, "Wrote the checkpoint of step {Step}", step);

    public void Warning(string message) => Write(0, LogEventLevel.Warning, "{Warning}", message);

    public void Failed(Failure failure) => Write(0, LogEventLevel.Error, "Failed with exit code {ExitCode}: {Error}", failure.Code, failure.Message);

    public void Ended(RunSummary summary)
    {
        for (int rank = 0; rank < plan.Ranks; rank++)
        {
            var usage = summary.Usage[rank];
            Write(rank, LogEventLevel.Information, "Computed for {Compute} s and was idle for {Idle} s, in at most {PeakBytes} bytes", usage.Compute, usage.Idle, summary.PeakBytes[rank]);
        }

        Write(0, LogEventLevel.Information, "{Outcome} at step {Step} after {Seconds} s", summary.Finished ? "Finished" : "Stopped", summary.Last.Step, summary.TotalSeconds);
    }

    public void Dispose() => logger.Dispose();

    private void Write(int rank, LogEventLevel level, string template, params object?[] values) =>
        logger.ForContext("rank", rank).ForContext("group", plan.GroupOf(rank)).Write(level, template, values);
}
