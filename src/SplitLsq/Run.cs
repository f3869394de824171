using System.Text.Json;
using SplitLsq.Cases;
using SplitLsq.Checkpoints;
using SplitLsq.Input;
using SplitLsq.Output;
using SplitLsq.Parallel;
using SplitLsq.Refining;
using SplitLsq.Runs;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq;

/// <summary>One run of a case, from its document to its summary.</summary>
internal sealed class Run(Communicator world, RunOptions options) : IDisposable
{
    private readonly List<string> warnings = [];
    private readonly List<JsonElement> times = [];
    private readonly IterationTally iterations = new();
    private RunFiles? files;

    /// <summary>There once <see cref="Execute"/> has set it up.</summary>
    public Simulation Simulation { get => field ?? throw new InvalidOperationException("The run has not begun."); private set; }

    /// <summary>Collective, and to be called inside <see cref="Communicator.Together"/>. For runs without an output folder.</summary>
    public static RunSummary Solve(CaseDocument document, Communicator world, RunOptions options)
    {
        using var run = new Run(world, options);
        return run.Execute(document);
    }

    /// <summary>Collective, and to be called inside <see cref="Communicator.Together"/>.</summary>
    public RunSummary Execute(CaseDocument document)
    {
        var clock = world.Timeline;
        world.Barrier();
        clock.Restart(options.Trace);

        RunPlan plan;
        Cluster cluster;
        using (clock.Measure(Activity.Setup))
        {
            plan = RunPlan.Make(document, world, world.Size, options);
            if (plan.Problem.IsFluxIndexRaised && ResumesAtIndexZero())
                plan = RunPlan.Make(document.With("elements.flux=0"), world, world.Size, options);
            cluster = Cluster.Survey(world);
            if (!options.Force) cluster.RequireMemory(plan.Cost.MemoryBytes(world.Size));
            foreach (string warning in plan.Warnings) Warn(warning);
            files = options.Folder is null ? null : new RunFiles(options.Folder, world, plan, options, Warn);
        }

        var summary = plan.Refines ? Refine(plan, cluster) : SolveOnce(plan, cluster);
        files?.Finish(summary);
        return summary;
    }

    /// <summary>Once all ranks have given up: tidies the output folder, and adds to the message what is left in it.</summary>
    public Failure Abandon(Failure failure) => files?.Abandon(failure) is { } left ? failure with { Message = $"{failure.Message}\n{left}" } : failure;

    public void Dispose() => files?.Dispose();

    private RunSummary SolveOnce(RunPlan plan, Cluster cluster)
    {
        var clock = world.Timeline;
        using (clock.Measure(Activity.Setup))
        {
            Simulation = Begin(plan);
            files?.Claim(Simulation.Step, cluster, warnings);
            files?.Open(Simulation, iterations.Add);
        }

        int firstStep = Simulation.Step;
        options.Observer?.Began(Simulation.Time);
        var start = RankUsage.Of(clock);
        March(Simulation, plan, plan.BlockWidth(cluster, options.Block));
        var usage = RankUsage.Of(clock).Since(start);
        var goal = plan.Problem.Goal is not null && Simulation.IsOver
            ? GoalResult.OfOneMesh(plan, Simulation.BoundGoal(), world.Max(clock.Now))
            : null;
        return Summarize(plan, cluster, firstStep, start.Total, usage) with { Goal = goal };
    }

    private RunSummary Refine(RunPlan plan, Cluster cluster)
    {
        if (options.StopAfter is not null)
            throw new InputException("--stop-after needs a checkpoint, and a run that refines to goal.tolerance keeps none.");
        if (plan.Case.Output.CheckpointEvery is not null)
            Warn("A run that refines to goal.tolerance keeps no checkpoint, so output.checkpoint_every has no effect.");
        files?.InspectForRefining();
        options.Observer?.Planned(plan);
        var search = new GoalSearch(plan, world, cluster, options);
        foreach (string doubt in search.Doubts()) Warn(doubt);
        files?.Claim(step: 0, cluster, warnings);
        string? ending = search.Run(result =>
        {
            var text = new GoalText(result.Last);
            options.Observer?.Note($"Round {result.Rounds.Count}: {Figures.Count(result.Last.Cells, "cell")}, from {text.Lower} to {text.Upper}");
            files?.LogRound(result);
        });
        if (ending is not null) Warn(ending);

        var round = search.Last;
        Simulation = round.Simulation;
        times.AddRange(round.Times);
        foreach (var record in round.Records.Skip(1)) iterations.Add(record);
        if (files is not null) RoundOutput.Write(search, files, world, options, Warn);
        return Summarize(round.Plan, cluster, firstStep: 0, round.SetupSeconds, round.Usage) with { Goal = search.Result };
    }

    private RunSummary Summarize(RunPlan plan, Cluster cluster, int firstStep, double setupSeconds, RankUsage usage)
    {
        var simulation = Simulation;
        var measurements = simulation.Measure();
        var lines = LineProfile.Take(plan.Case.Output.Lines, simulation);
        foreach (var profile in lines.Where(profile => profile.Samples.All(sample => sample.Value is null)))
            Warn($"{profile.Line.Origin}: the whole line lies outside the mesh.");
        WarnOfRanges(plan.Case);
        foreach (string doubt in Doubts.Of(plan.Problem, simulation.Totals, simulation.KnowsItsData)) Warn(doubt);
        var counts = world.Broadcast([iterations.U, iterations.Flux]);
        return new RunSummary
        {
            Plan = plan,
            Cluster = cluster,
            FirstStep = firstStep,
            Last = simulation.Record,
            Measurements = measurements,
            Totals = simulation.Totals,
            Times = times,
            Range = simulation.FindExtremes(),
            Lines = lines,
            UUnknowns = simulation.UUnknowns,
            FluxUnknowns = simulation.FluxUnknowns,
            UIterations = counts[0],
            FluxIterations = counts[1],
            Usage = world.AllGather([usage]),
            PeakBytes = world.AllGather([Cluster.OwnPeakBytes]),
            SetupSeconds = world.Max(setupSeconds),
            TotalSeconds = world.Max(world.Timeline.Now),
            Warnings = warnings,
        };
    }

    // A run goes on with the index that it began with, also where another would now be chosen for it.
    private bool ResumesAtIndexZero() => options is { Resume: true, Folder: { } folder }
        && new CheckpointStore(Path.Combine(folder, CheckpointStore.FolderName), world).OpenNewest(_ => { }) is { } checkpoint
        && checkpoint.Manifest.Discretization.FluxIndex == 0;

    // Nothing is written here, so that every error in the input comes before the first write.
    private Simulation Begin(RunPlan plan)
    {
        var checkpoint = files?.Inspect();
        options.Observer?.Planned(plan);
        if (options.Resume)
        {
            options.Observer?.Note(checkpoint is null
                ? $"There is no checkpoint in {options.Folder} yet, so the run starts from the beginning."
                : plan.Problem.Time.IsOver(checkpoint.Manifest.Time) ? "The checkpoint is at the end time already, so no step is taken."
                : $"Resuming from the checkpoint of step {checkpoint.Manifest.Step}.");
        }

        var simulation = plan.SetUp(world);
        if (checkpoint is null) simulation.Start();
        else simulation.Restore(checkpoint.Manifest.Step, checkpoint.Manifest.Totals, fields => checkpoint.Fill(world, fields));
        if (checkpoint is null) NoteOutputTime(plan, simulation);
        else times.AddRange(checkpoint.Manifest.Times);
        return simulation;
    }

    private void NoteOutputTime(RunPlan plan, Simulation simulation)
    {
        if (plan.Problem.Time.OutputAt(simulation.Time) is { } time)
            times.Add(AnswerJson.Entry(plan, time, simulation.Record, simulation.FindExtremes()));
    }

    private void March(Simulation simulation, RunPlan plan, int blockWidth)
    {
        var pacer = new Pacer(options, world.Timeline, checkpointsByClock: plan.Case.Output.CheckpointEvery is null);
        if (blockWidth > 1) simulation.Blocks = new BlockPolicy(blockWidth, pacer.MayLead);
        for (var agreed = Wish.GoOn; agreed != Wish.Stop && !simulation.IsOver;)
        {
            int signal = (int)pacer.BeforeStep();
            var record = simulation.Advance(ref signal);
            agreed = (Wish)signal;
            iterations.Add(record);
            NoteOutputTime(plan, simulation);
            files?.Record(simulation, times, checkpoint: agreed != Wish.GoOn);
            if (agreed == Wish.Checkpoint) pacer.Checkpointed();
            options.AfterStep?.Invoke(plan, simulation);
        }
    }

    // Each rank has seen its own part of a table's range, and one word on each table is enough.
    private void WarnOfRanges(CaseDefinition definition)
    {
        string[] all = world.AllGatherText(definition.RangeWarnings());
        foreach (var data in definition.Data)
            if (Array.Find(all, warning => warning.StartsWith(data.Origin + ":", StringComparison.Ordinal)) is { } first) Warn(first);
    }

    private void Warn(string warning)
    {
        warnings.Add(warning);
        options.Observer?.Warning(warning);
    }

    private sealed class IterationTally
    {
        private int steps;

        public IterationCount U { get; private set; }

        public IterationCount Flux { get; private set; }

        public void Add(StepRecord record)
        {
            steps++;
            (U, Flux) = (With(U, record.UIterations), With(Flux, record.FluxIterations));
        }

        private IterationCount With(IterationCount before, int count) => new((Math.Round(before.Mean * (steps - 1)) + count) / steps, Math.Max(before.Max, count));
    }
}
