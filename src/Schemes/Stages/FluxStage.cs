using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>Solves the flux of the steps that the u stage has accepted. Every call is collective over the ranks of its side.</summary>
internal sealed class FluxStage(Side side, Scheme scheme)
{
    private readonly FluxHalf half = new(side.Domain, side.At, side.Domain.Problem.Tolerance, solvesForChange: scheme.IsIncremental);
    private readonly List<double> outflows = [];
    private Moment? assembled;

    /// <summary>This rank's share of ∫div σ after each of the last steps; NaN for the reported one, and for one that needed no flux.</summary>
    public IReadOnlyList<double> Outflows => outflows;

    /// <summary>With the matrix of this step.</summary>
    public FluxHalf HalfOf(Moment now)
    {
        if (assembled is null) Solve(now);
        return half;
    }

    /// <summary>Builds the solver for a step of the usual size, while the u stage is still choosing the first.</summary>
    public void Prepare()
    {
        (var timing, var traits) = (side.Domain.Problem.Time, side.Domain.Traits);
        if (assembled is not null || !timing.IsAdaptive || scheme.FluxMatrixChanges(traits) || traits.HasMemory || traits.HasRelaxation) return;
        using var timer = side.Domain.Ranks.Timeline.Measure(Activity.SolveFlux);
        double size = timing.Steps is null ? timing.End : timing.Step;
        var likely = new Moment(1, size, size);
        half.Prepare(scheme.ForFlux(likely), likely, isLast: scheme.KeepsFluxMatrix(likely, timing, traits));
        assembled = likely;
    }

    /// <summary>Makes room for the flux of the next step.</summary>
    public void Open() => side.Past.ShiftFlux();

    /// <summary>Takes the steps that one reported step is cut into, and returns the most iterations of a solve.</summary>
    public int Take(IReadOnlyList<Moment> steps)
    {
        using var timing = side.Domain.Ranks.Timeline.Measure(Activity.SolveFlux);
        outflows.Clear();
        int iterations = 0;
        for (int i = 0; i < steps.Count; i++)
        {
            // A flux with no history of its own is solved only where it is reported.
            bool isNeeded = i == steps.Count - 1 || !scheme.FluxReadsU;
            if (isNeeded) iterations = Math.Max(iterations, Solve(steps[i]));
            outflows.Add(isNeeded && i < steps.Count - 1 ? side.Outflow([]).Net : double.NaN);
            if (isNeeded && i < steps.Count - 1) Open();
        }

        return iterations;
    }

    /// <summary>Hands the work on, after a step whose matrix is kept.</summary>
    public FluxBlocks InBlocks() => new(side, half, scheme.ForFlux(assembled!.Value));

    private int Solve(Moment now)
    {
        (var past, var traits) = (side.Past, side.Domain.Traits);
        bool isNew = scheme.FluxMatrixChanges(traits) || assembled is not { } last || (scheme.FluxMatrixHoldsStep(traits) && !now.IsLike(last));
        bool isLast = scheme.KeepsFluxMatrix(now, side.Domain.Problem.Time, traits);
        assembled = now;

        (var cellValue, var trace) = (past.Cell.FirstOrDefault(), scheme.IsIncremental ? past.Trace : null);
        var step = scheme.ForFlux(now);
        half.Integrate(step, now, past.Flux[0], withMatrix: isNew);
        int iterations = half.Solve(now, past.Flux[0], cellValue, trace, isLast);
        if (now.IsSteady && !side.Domain.Problem.SolvesU && half.Surplus > SteadySolver.Cancelled) throw SteadySolver.NoSolution();
        if (trace is null) return iterations;
        half.AddTo(trace);
        cellValue?.Add(1, past.Cell[1]);
        return iterations;
    }
}
