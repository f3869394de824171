using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>The u of a steady problem, as one reported step. Unless the flux reads it, it is solved while the flux is.</summary>
internal sealed class SteadyStage(Side side, Scheme scheme) : IUStage
{
    private readonly SteadySolver steady = new(side, scheme);
    private readonly RangeWatch watch = new(side.Domain);
    private UOutcome? outcome;

    public Progress Progress { get; private set; }

    private static Moment Now => Moment.Steady(step: 1);

    /// <summary>With the steady matrix.</summary>
    public UHalf SolvedHalf()
    {
        Close();
        return steady.Solver.Half;
    }

    public void Begin(int step, Progress known)
    {
        watch.Begin(ref known, side.Past.U[0].Numbers);
        Progress = known;
    }

    public IReadOnlyList<Moment> Open()
    {
        if (scheme.HasBalancingFlux) Close();
        return [Now];
    }

    public UOutcome Close() => outcome ??= Solve();

    public void WorkAhead()
    {
    }

    private UOutcome Solve()
    {
        using var timing = side.Domain.Ranks.Timeline.Measure(Activity.SolveU);
        var attempt = steady.Solve(Now.Step);
        steady.Solver.Keep();
        var flows = new StepFlows { Source = attempt.Source };
        if (scheme.HasBalancingFlux || side.Domain.Traits.HasStiffTerms) flows = CellBalance.Find(side, Now, keepsSupply: scheme.HasBalancingFlux);

        // The first guess is no part of the answer.
        var range = watch.MeasureSteady(side.Past.U[0].Numbers, steady.Solver.Half.Drive(Now));
        var progress = new Progress { Range = range.Range, Extremes = range.Range, Allowed = range.Allowed, Substeps = 1 };
        progress.Iterations = progress.MostIterations = attempt.Iterations;
        progress.Clock.Pass(Now);
        RangeWatch.Report(ref progress, Now, range);
        Progress = progress;
        return new UOutcome([flows], attempt.LinearIterations);
    }
}
