using SplitLsq.Cases;
using SplitLsq.Memory;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Partition.Adaptive;
using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Refining;

/// <summary>Solves, bounds the goal and refines, until the tolerance is met or something stands in the way. All of it is collective.</summary>
internal sealed class GoalSearch
{
    // Each round aims at what so many times the cells can give, so all the earlier ones together cost about as much as the last.
    private const double Growth = 2;

    // The last round aims below the tolerance, as a near miss would cost another.
    private const double Margin = 0.75;

    private readonly Communicator world;
    private readonly RunOptions options;
    private readonly Goal goal;
    private readonly GoalRecord record;
    private readonly RefinementLimits limits;
    private Round? last;
    private double roundBegan;

    /// <summary>Sets up the first round, which finds what errors are left in the input.</summary>
    public GoalSearch(RunPlan plan, Communicator world, Cluster cluster, RunOptions options)
    {
        this.world = world;
        this.options = options;
        roundBegan = world.Timeline.Now;
        goal = plan.Problem.Goal!;
        record = new GoalRecord(goal);
        limits = new RefinementLimits(world, cluster, options);
        static PeriodicSides[] Sides(RunPlan each) => [.. each.Problem.Joints.Periods.Select(period => period.Sides)];
        using (world.Timeline.Measure(Activity.Setup))
            Mesh = AdaptiveMesh.From(world, [.. new[] { plan, plan.Flow }.OfType<RunPlan>().Select(each => (each.Mesh, Sides(each)))]);
        last = new Round(On(Mesh, plan), world);
    }

    /// <summary>The last round that was solved; or the first, if that was stopped.</summary>
    public Round Last => last!;

    /// <summary>That of <see cref="Last"/>.</summary>
    public AdaptiveMesh Mesh { get; private set; }

    /// <summary>Collective. What the user should know of the first mesh.</summary>
    public IEnumerable<string> Doubts() =>
        Last.Plan.Case.Mesh.Picks is { } picks ? StraddledPicks.Find(Mesh.Part, picks).Select(GoalWarnings.Straddled) : [];

    /// <summary>Null until a round has been solved.</summary>
    public GoalResult? Result => record.Rounds.Count == 0 ? null : record.ToResult();

    /// <summary>Returns the warning that it ends with, if any.</summary>
    /// <param name="solved">Called after each round.</param>
    public string? Run(Action<GoalResult> solved)
    {
        if (!Last.March(options)) return null;
        string? obstacle = null;
        while (obstacle is null)
        {
            var bound = Judge();
            solved(record.ToResult());
            if (record.IsNarrow) return record.IsMet ? null : GoalWarnings.Zero(record.Rounds[^1]);
            obstacle = FindObstacle(bound) ?? SolveFiner(bound);
        }

        return GoalWarnings.Unmet(record.ToResult(), obstacle);
    }

    private static RunPlan On(AdaptiveMesh mesh, RunPlan plan) => plan.On(mesh.InputOf(0)) with { Flow = plan.Flow?.On(mesh.InputOf(1)) };

    private GoalBound Judge()
    {
        var simulation = Last.Simulation;
        var bound = simulation.BoundGoal();
        double estimate = bound.IsFromAdjoint ? 0 : simulation.Measure().Estimate, now = world.Timeline.Now;
        record.Add(Mesh.Summary.Cells, bound, simulation.Totals.Progress, estimate, Mesh.IsUniform, world.Max(now - roundBegan));
        roundBegan = now;
        return bound with { Indicators = Last.Indicators(bound) };
    }

    private string? FindObstacle(GoalBound bound) =>
        limits.IsOutOfTime(Growth * record.Rounds[^1].Seconds) ? GoalWarnings.Stopped
        : record.IsHeldByTime && NextTiming() == Last.Plan.Problem.Time ? GoalWarnings.LongSteps(Last.Plan.Problem.Time)
        : record.HasStalled || !double.IsFinite(record.Rounds[^1].HalfWidth) ? GoalWarnings.Stalled
        : Mesh.ShareInSmallestCells(bound.CellIds, bound.Indicators) > 0.5 ? GoalWarnings.SmallestCells
        : null;

    // Returns what prevented it.
    private string? SolveFiner(GoalBound bound)
    {
        var plan = Last.Plan;
        (long mostCells, string limit) = limits.MostCells(plan);
        AdaptiveMesh? finer;
        using (world.Timeline.Measure(Activity.Setup))
        {
            finer = !limits.HasRoom(plan) ? null
                : record.WantsUniform ? Mesh.RefineAll(mostCells)
                : Mesh.Refine(bound.CellIds, bound.Indicators, Aim(plan.Problem) with { MayBeUnbounded = !bound.IsGuaranteed }, mostCells);
        }

        if (finer is null) return limit;

        plan = On(finer, plan with { Case = plan.Case with { Problem = plan.Problem with { Time = NextTiming() } } });

        // A steady round cannot be stopped halfway, so the one before it is not needed again.
        if (plan.Problem.Time.IsSteady) last = null;
        new Garbage((int)(finer.Summary.Cells / world.Size)).Release();
        if (!March(plan)) return GoalWarnings.Stopped;
        Mesh = finer;
        return null;
    }

    private bool March(RunPlan plan)
    {
        var round = new Round(plan, world);
        bool isSolved = round.March(options);
        if (isSolved) last = round;
        return isSolved;
    }

    // The way that is left is cut into equal rounds.
    private RefinementAim Aim(Problem problem)
    {
        int order = Math.Min(problem.Degree, problem.FluxIndex + 1);
        double each = Math.Pow(Growth, -2.0 * order / problem.Dimension), left = Margin * record.Allowed / record.Rounds[^1].HalfWidth;
        bool canAim = record.IsFromAdjoint && left is > 0 and < 1;
        if (!canAim) return new RefinementAim(order, each, Growth);
        double remainder = Math.Pow(left, 1 / Math.Ceiling(Math.Log(left, each)));
        return new RefinementAim(order, remainder, Math.Pow(Growth, Math.Log(remainder, each)), Enough: left);
    }

    // Steps that the run chooses follow the goal's tolerance, unless the case has one for them.
    private Timing NextTiming()
    {
        var timing = Last.Plan.Problem.Time;
        double share = record.TimeShare;
        if (!timing.IsAdaptive || timing.AskedTolerance is not null || !(share > 0.3)) return timing;
        double tolerance = Math.Max(0.2 / share, 0.1) * timing.Tolerance;
        return timing with { GoalTolerance = Math.Max(tolerance, TimingReader.TightestTolerance) };
    }
}
