using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Stepping;

/// <summary>The two independent solves of a split step. In the split layout a rank has only one of them.</summary>
internal sealed class SplitSolver(Sides sides) : StepSolver(sides)
{
    private readonly UHalf? uHalf = sides.U is { } u ? new UHalf(u.Domain, u.At) : null;
    private readonly FluxHalf? fluxHalf = sides.Flux is { } flux ? new FluxHalf(flux.Domain, flux.At, sides.Problem.Tolerance) : null;

    public override void Start(Handover handover)
    {
        if (Sides.U is { } u) InitialValues.Interpolate(u.Domain, u.Past.U[0]);
        handover.CopyPastOfU();
        if (Sides.Flux is not { } flux) return;
        if (Sides.Scheme.CellLevels > 0) InitialValues.Project(flux.Domain, flux.Past.Cell[0]);
        if (!Sides.Scheme.IsIncremental) return;
        if (Sides.Problem.InitialFlux == InitialFlux.Projected) InitialValues.ProjectFlux(flux, new Moment(0, Sides.Problem.TimeStep));
        else InitialValues.InterpolateFlux(flux, gradient: null);
    }

    protected override StepOutcome Solve(Moment now, bool assemble, bool isLast)
    {
        var outcome = default(StepOutcome);
        var scheme = Sides.Scheme;
        if (Sides.U is { } u)
        {
            using var timing = Sides.World.Timeline.Measure(Activity.SolveU);
            var step = scheme.Describe(now);
            if (assemble) uHalf!.Assemble(step, now, isLast);
            u.Past.U[0].CopyFrom(u.Past.U[1]);
            (u.At.SourceIntegral, u.At.SourceUse) = (0, Sides.AreOne ? SourceUse.Keep : SourceUse.Evaluate);
            outcome = new StepOutcome(uHalf!.Solve(step, now, u.Past.U[0]), 0, u.At.SourceIntegral);
        }

        if (Sides.Flux is { Past: var past })
        {
            using var timing = Sides.World.Timeline.Measure(Activity.SolveFlux);
            var step = scheme.ForFlux(now);
            if (assemble) fluxHalf!.Assemble(step, now, isLast);
            if (Sides.AreOne) Sides.Flux.At.SourceUse = SourceUse.Reuse;
            var cellValue = past.Cell.FirstOrDefault();
            outcome = outcome with { FluxIterations = fluxHalf!.Solve(step, now, past.Flux[0], cellValue, scheme.IsIncremental ? past.Trace : null) };
            if (scheme.IsIncremental)
            {
                fluxHalf.AddTo(past.Trace);
                cellValue?.Add(1, past.Cell[1]);
            }
        }

        return outcome;
    }
}
