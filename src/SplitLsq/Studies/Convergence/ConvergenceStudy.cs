using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Reports;
using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Studies.Convergence;

/// <summary>One run of a convergence study.</summary>
/// <param name="Errors">The same measures on every level; NaN where a level has none.</param>
/// <param name="SamplePoints">How many points measured the difference from the level before.</param>
internal sealed record Level(long Cells, int Steps, NamedNumber[] Errors, int SamplePoints);

/// <summary>Solves a case again and again, halving h and the time step together.</summary>
internal sealed class ConvergenceStudy(CaseDocument document, int levelCount, Communicator world, RunOptions options, StudyObserver observer)
    : Study(world, options with { KeepsMesh = true }, observer)
{
    private readonly List<Level> levels = [];
    private CaseDefinition? definition;

    public override void Execute()
    {
        var coarsest = RunPlan.Make(document, World, World.Size, Options);
        definition = coarsest.Case;
        var planned = PlanLevels(coarsest);
        double[][]? points = coarsest.Problem.Materials[0].Exact is null ? FieldDistance.SamplePoints(coarsest.Mesh.Summary) : null;

        PointValue?[] before = [];
        foreach (var (level, description) in planned)
        {
            Begin(description);
            PointValue?[] samples = [];
            var summary = Solve(level, (_, simulation) =>
            {
                if (points is not null && simulation.IsOver) samples = simulation.Evaluate(points);
            });

            var mesh = summary.Plan.Mesh.Summary;
            var distance = FieldDistance.Between(before, samples, mesh.Measure);
            NamedNumber[] errors = summary.Measurements.Errors is { } known
                ? [new("u_l2", known.UL2), new("u_h1", known.UH1), new("flux_l2", known.FluxL2), new("flux_div", known.FluxDivergence)]
                : [new("u_difference", distance.U), new("flux_difference", distance.Flux)];
            levels.Add(new Level(mesh.Cells, summary.Last.Step, [.. errors, new("estimate", summary.Measurements.Estimate)], distance.Points));
            before = samples;
        }
    }

    public override StudyReport? Report() => levels.Count == 0 ? null : ConvergenceReport.Of(definition!, levels);

    // The implicit schemes have order 2, so a quarter of the tolerance halves the steps that they choose.
    private static CaseDocument WithShorterSteps(CaseDocument original, Timing timing, int level)
    {
        if (timing.IsSteady) return original;
        if (timing.Steps is int steps) original = original.With(FormattableString.Invariant($"time.steps={(long)steps << level}"));
        if (timing.MaxStep is { } most) original = original.With(FormattableString.Invariant($"time.max_step={Math.ScaleB(most, -level):e16}"));
        double tolerance = Math.Max(Math.ScaleB(timing.Tolerance, -2 * level), TimingReader.TightestTolerance);
        bool followsTolerance = timing.Steps is null || timing.AskedTolerance is not null;
        return followsTolerance && level > 0 ? original.With(FormattableString.Invariant($"time.tolerance={tolerance:e16}")) : original;
    }

    // All levels are checked first, so that nobody waits for the coarse ones to learn that the finest cannot run.
    private List<(CaseDocument Case, string Description)> PlanLevels(RunPlan coarsest)
    {
        var cluster = Cluster.Survey(World);
        var planned = new List<(CaseDocument, string)>();
        for (int level = 0; level < levelCount; level++)
        {
            var finer = WithShorterSteps(document, coarsest.Problem.Time, level)
                .Grown(coarsest.Case, Math.ScaleB(1, coarsest.Problem.Dimension * level));
            try
            {
                var plan = level == 0 ? coarsest : RunPlan.Make(finer, World, World.Size, Options);
                if (!Options.Force) cluster.RequireMemory(plan.Cost.MemoryBytes(World.Size));
                planned.Add((finer, $"Level {level + 1} of {levelCount}: {Figures.Cells(plan.Mesh.Summary)}, {Figures.Steps(plan.Problem.Time)}"));
            }
            catch (InputException exception) when (level > 0)
            {
                throw new InputException($"Level {level + 1} of {levelCount} cannot run, so this case allows at most --levels {level}.\n{exception.Message}");
            }
        }

        return planned;
    }
}
