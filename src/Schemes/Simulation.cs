using SplitLsq.Memory;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Goals;
using SplitLsq.Schemes.Measuring;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Stepping;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes;

/// <summary>A problem being solved, step by step. It touches no file. Every method is collective over the world.</summary>
internal sealed class Simulation
{
    private readonly Sides sides;
    private readonly MeshSummary summary;
    private readonly SchemeInfo scheme;
    private readonly StepQueue queue;
    private readonly Recorder recorder;
    private readonly Garbage garbage;
    private IUStage? uStage;
    private FluxStage? fluxStage;
    private BlockPipeline? pipeline;
    private SnapshotSampler? sampler;
    private Moment now;

    /// <summary>Partitions the meshes and builds the spaces. Follow it with <see cref="Start"/> or <see cref="Restore"/>.</summary>
    public Simulation(Problem problem, RankGroups groups, MeshInput mesh, MeshInput? fluxMesh)
    {
        (scheme, summary) = (SchemeCatalog.Named(problem.Scheme), mesh.Summary);
        if (scheme.Scheme.IsImplicit) problem = Ramps.Smooth(Melting.Widen(problem, mesh.Summary), mesh.Summary);
        sides = new Sides(problem, scheme.Scheme, groups, mesh, fluxMesh);
        if (sides.U is { } checkedSide) InitialValues.CheckCoefficients(checkedSide);
        queue = new StepQueue(sides);
        recorder = new Recorder(sides, mesh.Summary);

        // Partitioning leaves about as much garbage as the mesh itself takes.
        garbage = new Garbage(sides.All.Sum(side => side.Domain.Mesh.CellCount));
        garbage.Release();
        uStage = sides.U is not { } u ? null : problem.SolvesU ? scheme.NewUStage(u, scheme.Scheme) : new ClockStage(u, scheme.Scheme);
        fluxStage = sides.Flux is { } flux && problem.SolvesFlux && !scheme.Scheme.SolvesForGradient ? new FluxStage(flux, scheme.Scheme) : null;
        (UUnknowns, FluxUnknowns) = UnknownCounts.Count(sides);
    }

    public int Step => now.Step;

    public double Time => now.T;

    /// <summary>The time of the reported step before this one.</summary>
    public double TimeBefore { get; private set; }

    public bool IsOver => sides.Problem.Time.IsOver(now.T);

    public long UUnknowns { get; }

    public long FluxUnknowns { get; }

    /// <summary>Null to solve the flux step by step. Only for a problem that <see cref="BlockRules"/> allows it in.</summary>
    public BlockPolicy? Blocks { get; set; }

    public StepRecord Record => recorder.Record;

    /// <summary>What a checkpoint keeps besides <see cref="State"/>; the same on every rank.</summary>
    public RunTotals Totals => recorder.Totals;

    /// <summary>False if the data have more pulses and jumps in time than could be found.</summary>
    public bool KnowsItsData => sides.Signals.AreKnown;

    /// <summary>Takes the flux that another simulation has solved on the same mesh, as the velocity of the problem's flow.</summary>
    public void TakeFlow(Simulation solved)
    {
        var from = solved.sides.Flux;
        int width = (int)sides.World.Max(from?.Domain.FluxSpace.Stride ?? 0);
        foreach (var side in sides.AreOne ? [sides.U] : new[] { sides.U, sides.Flux })
        {
            var cells = CellMatch.Cells(sides.World, sides.CellCount, from?.Domain.Part.CellIds ?? [], side?.Domain.Part.CellIds ?? []);
            new Exchanger<double>(cells, Activity.Transfer, width).Run(from?.Past.Flux[0].Numbers, side?.Domain.Darcy!.Numbers);
            side?.Domain.Joints.RefuseCrossing(side.Domain.Darcy!);
        }
    }

    public void Start()
    {
        now = new Moment(0, 0, sides.Problem.Time.Step);
        if (sides.U is { } u && sides.Problem.SolvesU) InitialValues.SetU(u, scheme.Scheme);
        queue.CopyPasts();
        if (sides.Flux is { } flux && sides.Problem.SolvesFlux) InitialValues.SetFlux(flux, scheme.Scheme, now);
        Begin(RunTotals.AtStart);
    }

    /// <summary>Goes on from a checkpoint; <paramref name="fill"/> writes its values into the fields that it is given.</summary>
    public void Restore(int step, double[] numbers, Action<IReadOnlyList<StateField>> fill)
    {
        var totals = RunTotals.From(numbers, step, sides.Problem.Time.Step, scheme.Scheme.Levels, scheme.Scheme.DifferenceOrder(step));
        now = sides.Problem.Time.IsSteady ? Moment.Steady(step) : totals.Progress.Clock.LastMoment(step);
        RememberedFields.Restore(sides, fill);
        queue.CopyPasts();
        Begin(totals);
    }

    public IReadOnlyList<StateField> State() => RememberedFields.Save(sides);

    /// <summary>
    /// Takes one reported step. The stages work without a word to each other, and meet only for its record. A u stage on
    /// ranks of its own has by then begun the next.
    /// </summary>
    /// <param name="signal">From 0 to 2. It becomes the largest that any rank passed, so that ranks can agree to stop.</param>
    public StepRecord Advance(ref int signal)
    {
        var steps = pipeline is null ? TakeStep(signal) : ShowStep(pipeline, signal);
        (TimeBefore, now) = (now.T, steps[^1]);
        if (!IsOver) WorkAhead();
        else if (sides.Problem.Goal is null || !now.IsSteady) DropStages();
        using (sides.World.Timeline.Measure(sides.Groups.IsSplit ? Activity.Idle : Activity.Reduction)) signal = recorder.Sum(now, steps);
        AbsoluteZero.Check(sides.Problem, recorder.Progress.Range, now);
        return Record;
    }

    /// <summary>The fields for output. The u group takes them, as it has the time; the others get null.</summary>
    public Snapshot? TakeSnapshot()
    {
        queue.FetchFlux(withCellValues: true);
        if (pipeline is null) queue.AnnounceEarly(uStage?.Ahead);
        return sides.U is null ? null : (sampler ??= new SnapshotSampler(sides, queue.FluxRanks)).Take(now);
    }

    public Measurements Measure()
    {
        queue.FetchFlux(withCellValues: false);
        return Norms.Measure(sides, now, recorder.Progress);
    }

    /// <summary>The problem's goal and an interval about it. Call it once, after the last step; the fields stay as they are.</summary>
    public GoalBound BoundGoal()
    {
        using var timing = sides.World.Timeline.Measure(Activity.Output);
        (var bound, string? why) = Adjoint.WhyNone(sides, summary) is { } obstacle ? (null, obstacle)
            : new GoalBounder(sides, queue.Bridge, summary, Record).Find((uStage as SteadyStage)?.SolvedHalf(), fluxStage?.HalfOf(now));
        DropStages();
        double scale = GoalEstimate.ScaleOf(sides, recorder.Progress);
        if (bound is not null) return bound with { Scale = scale };
        queue.FetchFlux(withCellValues: false);
        return GoalEstimate.Find(sides, now, Record, recorder.Progress, why!, scale);
    }

    /// <summary>The squared estimate of each cell whose u this rank solves, after a step.</summary>
    public double[] EstimateCells()
    {
        queue.FetchFlux(withCellValues: false);
        return sides.U is null ? [] : new ErrorEstimate(sides, now).ByCell();
    }

    /// <summary>The least and the greatest u, and where they are.</summary>
    public Extremes FindExtremes() => ExtremeFinder.Find(sides, recorder.Progress);

    /// <summary>The fields at points that every rank passes alike; null for a point outside the mesh.</summary>
    public PointValue?[] Evaluate(IReadOnlyList<double[]> points)
    {
        var probes = new PointProbes(sides, points);
        var readings = new double[probes.Length];
        probes.Write(readings);
        sides.World.AllReduce(readings.AsSpan(), Reduction.Sum);
        return [.. probes.Found.Select((found, point) => found ? probes.Read(readings, point) : null)];
    }

    private IReadOnlyList<Moment> TakeStep(int signal)
    {
        if (sides.Groups.IsSplit) fluxStage?.Prepare();
        fluxStage?.Open();
        var steps = queue.Pass(uStage?.Open());
        var outcome = uStage?.Close();
        int fluxIterations = fluxStage?.Take(steps) ?? 0;
        recorder.Collect(steps, uStage?.Progress, outcome, fluxStage?.Outflows, fluxIterations, signal);
        return steps;
    }

    private IReadOnlyList<Moment> ShowStep(BlockPipeline from, int signal)
    {
        (var steps, var progress, var outcome, int fluxIterations) = from.Show();
        recorder.Collect(steps, progress, outcome, outflows: null, fluxIterations, signal);
        return steps;
    }

    private void WorkAhead()
    {
        if (pipeline is not null)
        {
            pipeline.WorkAhead();
        }
        else if (Blocks is { } policy && scheme.Scheme.KeepsFluxMatrix(now, sides.Problem.Time, sides.Traits))
        {
            var leading = uStage is null ? null : new LeadingStage(sides.U!, scheme.Scheme, uStage);
            pipeline = new BlockPipeline(sides, queue, policy, leading, fluxStage?.InBlocks());
            pipeline.Begin();
        }
        else if (sides.Groups.IsSplit && !sides.Traits.HasDelegates)
        {
            uStage?.WorkAhead();
        }
    }

    private void Begin(RunTotals totals)
    {
        uStage?.Begin(now.Step, totals.Progress);
        recorder.Begin(now, totals, uStage?.Progress);
        TimeBefore = now.T;

        // The solvers can then have the memory that tracing characteristics took.
        garbage.Collect();
    }

    // The last measurements and files can then have their memory.
    private void DropStages()
    {
        (uStage, fluxStage, pipeline) = (null, null, null);
        garbage.Collect();
    }
}
