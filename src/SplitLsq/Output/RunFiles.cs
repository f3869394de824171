using System.Text.Json;
using SplitLsq.Cases;
using SplitLsq.Checkpoints;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Reports;
using SplitLsq.Reports.Drawing;
using SplitLsq.Runs;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Output;

/// <summary>Decides what a run writes, and when. Unless a member says otherwise, it is collective.</summary>
internal sealed class RunFiles(string path, Communicator world, RunPlan plan, RunOptions options, Action<string> warn) : IDisposable
{
    public const string ReportName = "report.html";
    public const string TraceName = "trace.json";

    private readonly CheckpointStore checkpoints = new(Path.Combine(path, CheckpointStore.FolderName), world);
    private readonly OutputFolder? folder = world.IsRoot ? new OutputFolder(path) : null;
    private readonly HistoryCharts charts = new(plan.ProbeNames, plan.BoundaryNames, plan.RegionNames);
    private InputRecord[] inputs = [];
    private NamedNumber[] start = [];
    private HistoryFile? history;
    private RunLog? log;
    private FieldSeries? frames;
    private Pictures? pictures;
    private byte[]? meshPicture;
    private bool opened;
    private int warningsLogged;

    private Timing Timing => plan.Problem.Time;

    private Discretization Discretization => new(
        new MeshIdentity(plan.Mesh.Summary.Cells, plan.Mesh.Fingerprint),
        plan.FluxMesh is { } flux ? new MeshIdentity(flux.Summary.Cells, flux.Fingerprint) : null,
        plan.Problem.Scheme,
        plan.Problem.Degree,
        plan.Problem.FluxDegree(),
        plan.Problem.Time.Step)
    { FluxFamily = plan.Problem.FluxWord(), Only = plan.Problem.Only?.Word() };

    /// <summary>Refuses a folder that the run must not use, and returns the checkpoint to resume from. It changes no result.</summary>
    public Checkpoint? Inspect()
    {
        if (File.Exists(path)) throw new InputException($"{path} is a file, so it cannot be the output folder. Choose another --out.");
        folder?.ClaimIfUsed();
        inputs = InputRecord.AllOf(plan.Case.Inputs, world);
        var checkpoint = options.Resume ? checkpoints.OpenNewest(warn) : null;
        if (checkpoint is null)
        {
            if (!options.Force) folder?.RequireReplaceable();
            world.Barrier();
            return null;
        }

        List<string> differences = [.. checkpoint.Manifest.Discretization.Differences(Discretization)];
        if (differences.Count == 0 && checkpoint.Manifest.Time > Timing.End * (1 + Timing.Slack))
        {
            differences.Add(Timing.Count is int last
                ? $"it is at step {checkpoint.Manifest.Step}, and the case now ends at step {last}"
                : $"it is at t = {Figures.Real(checkpoint.Manifest.Time)}, and the case now ends at t = {Figures.Real(Timing.End)}");
        }

        if (differences.Count == 0) return TakeOver(checkpoint);
        throw new InputException($"{checkpoint.Folder}: the checkpoint does not fit this case: {string.Join("; ", differences)}. To start again, replace --resume with --force.");
    }

    /// <summary>The same for a run that refines its mesh, which has no checkpoint to go on from.</summary>
    public void InspectForRefining()
    {
        if (options.Resume && world.Any(world.IsRoot && (checkpoints.Steps() is [_, ..] || File.Exists(Path.Combine(path, SummaryFile.Name)))))
        {
            throw new InputException($"A run that refines to goal.tolerance keeps no checkpoint, so it cannot resume in {path}. "
                + $"Replace --resume with --force; to start from the last mesh, name a copy of {DrawnMeshes.RefinedName} as mesh.file.");
        }

        Inspect();
    }

    /// <summary>The first write, once all input has been found good.</summary>
    /// <param name="step">That which the run starts from.</param>
    public void Claim(int step, Cluster cluster, IReadOnlyList<string> warnings)
    {
        if (folder is null) return;
        folder.Claim();
        if (step == 0) folder.SetAside();
        opened = true;
        plan.Drawn.Keep();
        log = new RunLog(Path.Combine(path, RunLog.Name), plan);
        log.Began(cluster, step);
        LogWarnings(warnings);
    }

    /// <summary>Begins the history and the frames, once the simulation stands at the step that it starts from.</summary>
    /// <param name="earlier">On rank 0, it is given each step before a resume.</param>
    public void Open(Simulation simulation, Action<StepRecord> earlier)
    {
        if (folder is not null) OpenHistory(simulation.Step, simulation.Record, earlier);
        OpenFrames(simulation.Step);
        WriteFrameIfDue(simulation);
    }

    /// <summary>In place of <see cref="Open"/> and <see cref="Record"/>, for steps that have all been taken.</summary>
    /// <param name="records">From step 0 on.</param>
    public void OpenSolved(IReadOnlyList<StepRecord> records)
    {
        if (folder is not null) OpenHistory(0, records[0], _ => { });
        foreach (var record in folder is null ? [] : records.Skip(1))
        {
            history!.Append(record);
            charts.Add(record);
        }

        history?.Sync();
        OpenFrames(0);
    }

    /// <summary>Not collective.</summary>
    public void LogRound(GoalResult goal) => log?.Solved(goal.Rounds.Count, goal.Last);

    /// <summary>Writes the mesh that refinement ended with, and draws it for the report.</summary>
    public void WriteMesh(MeshPart part, MeshSummary mesh)
    {
        using var timing = world.Timeline.Measure(Activity.Output);
        MshFile.Write(Path.Combine(path, DrawnMeshes.RefinedName), part, mesh, (plan.Case.Mesh as MeshFile)?.Scale ?? 1);
        meshPicture = MeshPicture.Draw(part.Mesh, mesh, world);
    }

    public void WriteFrameIfDue(Simulation simulation)
    {
        if (IsFrame(simulation)) WriteFrame(simulation);
    }

    /// <summary>Writes what is due after a step. The checkpoint is last, because resuming takes all before it as written.</summary>
    public void Record(Simulation simulation, IReadOnlyList<JsonElement> times, bool checkpoint)
    {
        int step = simulation.Step;
        var output = plan.Case.Output;
        checkpoint |= step % output.CheckpointEvery == 0 || (simulation.IsOver && output.Fields);
        history?.Append(simulation.Record);
        if (history is not null) charts.Add(simulation.Record);
        if (checkpoint || IsRegular(simulation)) log?.Stepped(simulation.Record);
        WriteFrameIfDue(simulation);
        if (!checkpoint) return;

        using var timing = world.Timeline.Measure(Activity.Output);
        Directory.CreateDirectory(Path.Combine(path, CheckpointStore.FolderName));
        history?.Sync();
        pictures?.Save();
        var heading = new Manifest(step, Discretization, simulation.Totals.ToNumbers(), [], [])
        {
            Time = simulation.Time,
            Times = times,
            Inputs = inputs,
            Start = start,
        };
        checkpoints.Write(heading, simulation.State());
        log?.Checkpointed(step);
    }

    public void Finish(RunSummary summary)
    {
        var intervals = world.Gather<Interval>([.. world.Timeline.Intervals]);
        pictures?.Finish();
        if (folder is null) return;

        foreach (var line in summary.Lines) LineFiles.Write(path, line);
        LogWarnings(summary.Warnings);

        // Resuming a finished run has nothing to add, and would only replace its timings.
        if (summary.Last.Step > summary.FirstStep || SummaryFile.FinishedStep(path) != summary.Last.Step)
        {
            RankTimeline[] timelines = [.. intervals.Select((own, rank) => new RankTimeline(rank, !plan.IsSplit ? "u and σ" : rank < plan.URanks ? "u" : "σ", own))];
            if (options.Trace) ChromeTrace.Write(Path.Combine(path, TraceName), timelines);
            RunReport.Write(Path.Combine(path, ReportName), ReportContent.Of(summary, charts, timelines, meshPicture), pictures);
            AtomicFile.Write(Path.Combine(path, SummaryFile.Name), SummaryFile.ToJson(summary));
        }

        log?.Ended(summary);
        if (summary.Finished) folder.DropOtherRuns();
    }

    /// <summary>Not collective: for when all ranks have given up. On rank 0 it returns what the user should know of the folder.</summary>
    public string? Abandon(Failure failure)
    {
        if (!opened) return null;
        try
        {
            checkpoints.DiscardPartial();
            log?.Failed(failure);
            log?.Dispose();
            history?.Dispose();
            if (checkpoints.LastGoodStep is int step)
            {
                return $"The checkpoint of step {step} is whole, and --resume goes on from there."
                    + (folder!.HasEarlierRun ? $" The results of the run before are in {Path.Combine(path, OutputFolder.EarlierRun)}." : "");
            }

            if (!folder!.HasEarlierRun) return null;
            folder.PutBack();
            return $"The results of the run before are still in {path}; this run's files are in {Path.Combine(path, OutputFolder.FailedRun)}.";
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return folder!.HasEarlierRun ? $"The results of the run before are in {Path.Combine(path, OutputFolder.EarlierRun)}." : null;
        }
    }

    /// <summary>Not collective.</summary>
    public void Dispose()
    {
        log?.Dispose();
        history?.Dispose();
        folder?.Dispose();
    }

    private Checkpoint TakeOver(Checkpoint checkpoint)
    {
        var manifest = checkpoint.Manifest;
        start = manifest.Start;
        if (manifest.Inputs is null)
        {
            options.Observer?.Note("The checkpoint does not record its inputs, so they cannot be compared with this case.");
            return checkpoint;
        }

        string effect = Timing.IsOver(manifest.Time)
            ? "No step is left, so the fields are those of the old problem. To solve the new one, replace --resume with --force."
            : $"This applies only after t = {Figures.Real(manifest.Time)}.";
        if (InputRecord.Differences(manifest.Inputs, inputs, ofProblem: true) is { } changes)
            warn($"The problem differs from the checkpoint's: {changes}. {effect}");
        if (InputRecord.Differences(manifest.Inputs, inputs, ofProblem: false) is { } settings)
            options.Observer?.Note($"The settings differ from the checkpoint's: {settings}.");
        return checkpoint;
    }

    private void OpenFrames(int step)
    {
        world.Barrier();
        if (!plan.Case.Output.Fields || world.Subgroup(0, plan.URanks) is not { } uRanks) return;
        frames = new FieldSeries(path, uRanks, step);
        if (plan.Problem.SolvesU) pictures = new Pictures(Path.Combine(path, CheckpointStore.FolderName), uRanks, plan.Mesh.Summary, step);
    }

    private void OpenHistory(int step, StepRecord first, Action<StepRecord> earlier)
    {
        int kept = 0;
        var columns = new HistoryColumns(
            plan.Problem.Dimension, plan.ProbeNames, plan.BoundaryNames, plan.RegionNames, plan.UBoundaryNames);
        if (step == 0) start = [.. columns.Names.Zip(columns.ToNumbers(first), (name, value) => new NamedNumber(name, value))];
        var known = start.ToLookup(column => column.Name, column => column.Value);
        if (start.Length > 0)
            charts.Add(columns.ToRecord(Array.ConvertAll(columns.Names, name => known[name].FirstOrDefault(double.NaN))));

        history = new HistoryFile(Path.Combine(path, HistoryFile.Name), columns);
        history.Open(step, record =>
        {
            kept++;
            charts.Add(record);
            earlier(record);
        });
        if (kept < step)
            warn($"{HistoryFile.Name} has lost {step - kept} of its first {step} rows; the checkpoint cannot bring them back.");
    }

    // A steady run's first guess is no result.
    private bool IsFrame(Simulation simulation) => plan.Case.Output.Fields && !(Timing.IsSteady && simulation.Step == 0)
        && (IsRegular(simulation) || simulation.IsOver || Timing.OutputAt(simulation.Time) is not null);

    // Chosen steps are too uneven to count, so the first in each share of the time is taken.
    private bool IsRegular(Simulation simulation)
    {
        double ShareOf(double time) => Math.Floor(OutputOptions.Frames * time / Timing.End + Timing.Slack);
        return plan.Case.Output.Every is int every
            ? simulation.Step % every == 0
            : simulation.Step == 0 || ShareOf(simulation.Time) > ShareOf(simulation.TimeBefore);
    }

    private void WriteFrame(Simulation simulation)
    {
        using var timing = world.Timeline.Measure(Activity.Output);
        if (simulation.TakeSnapshot() is not { } snapshot) return;
        frames!.Write(snapshot);
        pictures?.Add(snapshot);
    }

    private void LogWarnings(IReadOnlyList<string> warnings)
    {
        for (; warningsLogged < warnings.Count; warningsLogged++) log?.Warning(warnings[warningsLogged]);
    }
}
