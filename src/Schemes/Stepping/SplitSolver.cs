using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;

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
        (var scheme, var clock) = (Sides.Scheme, Sides.World.Timeline);
        (var uStep, var fluxStep) = (scheme.Describe(now), scheme.ForFlux(now));
        if (assemble && uHalf is not null)
        {
            using (clock.Measure(Activity.SolveU)) uHalf.Assemble(uStep, now, isLast);
        }

        if (assemble && fluxHalf is not null)
        {
            using (clock.Measure(Activity.SolveFlux)) fluxHalf.Assemble(fluxStep, now, isLast);
        }

        var outcome = default(StepOutcome);
        if (Sides.U is { } u)
        {
            using var timing = clock.Measure(Activity.SolveU);
            u.At.SourceIntegral = 0;
            foreach (var batch in u.Domain.Batches)
            {
                // Neither load needs the other's solution, so on shared cells they also share the geometry and the source.
                u.At.Load(batch);
                uHalf!.AddLoad(uStep);
                if (Sides.AreOne) fluxHalf!.AddLoad(fluxStep, u.Past.Flux[0]);
            }

            u.Past.U[0].CopyFrom(u.Past.U[1]);
            outcome = new StepOutcome(uHalf!.Solve(uStep, now, u.Past.U[0]), 0, u.At.SourceIntegral);
        }

        if (Sides.Flux is not { Past: var past }) return outcome;
        using (clock.Measure(Activity.SolveFlux))
        {
            (var flux, var cellValue, var trace) = (past.Flux[0], past.Cell.FirstOrDefault(), scheme.IsIncremental ? past.Trace : null);
            int iterations = Sides.AreOne ? fluxHalf!.Solve(now, flux, cellValue, trace) : fluxHalf!.LoadAndSolve(fluxStep, now, flux, cellValue, trace);
            if (trace is not null)
            {
                fluxHalf.AddTo(trace);
                cellValue?.Add(1, past.Cell[1]);
            }

            return outcome with { FluxIterations = iterations };
        }
    }
}
