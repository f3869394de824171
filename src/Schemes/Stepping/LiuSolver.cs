using SplitLsq.Algebra;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;

namespace SplitLsq.Schemes.Stepping;

/// <summary>
/// Solves <see cref="Liu"/>'s operator M C⁻¹ M + Δ D by iterating between its two split steps. The ordinary flux matrix is so
/// close to that operator that a few sweeps suffice when A is smooth.
/// </summary>
internal sealed class LiuSolver : StepSolver
{
    // The inner solves must be well ahead of the outer iteration, which cannot get below round-off.
    private const double InnerShare = 1e-2;
    private const double TightestTolerance = 1e-11;

    private readonly Side side;
    private readonly FluxHalf fluxHalf, gradientHalf;
    private readonly AndersonMixer mixer;

    public LiuSolver(Sides sides)
        : base(sides)
    {
        side = sides.AreOne ? sides.U! : throw new InvalidOperationException("Liu's scheme has one half, which all ranks share.");
        double tolerance = InnerShare * Math.Max(sides.Problem.Tolerance, TightestTolerance);
        fluxHalf = new FluxHalf(side.Domain, side.At, tolerance);
        gradientHalf = new FluxHalf(side.Domain, side.At, tolerance, unconstrained: true);
        mixer = new AndersonMixer(side.Domain.Ranks, side.Domain.FluxSpace.Length);
    }

    public override void Start(Handover handover)
    {
        InitialValues.Project(side.Domain, side.Past.U[0]);
        InitialValues.InterpolateFlux(side, side.Past.Gradient[0]);
    }

    protected override StepOutcome Solve(Moment now, bool assemble, bool isLast)
    {
        using var timing = Sides.World.Timeline.Measure(Activity.SolveFlux);
        (var fluxStep, var gradientStep, var past) = (Sides.Scheme.Describe(now), Liu.Gradient(now), side.Past);
        if (assemble)
        {
            fluxHalf.Assemble(fluxStep, now, isLast);
            gradientHalf.Assemble(gradientStep, now, isLast);
        }

        // The old flux is only the first guess, so its array is free to take each sweep's result.
        (var guess, var result) = (past.Flux[0], past.Flux[1]);
        guess.CopyFrom(result);
        mixer.Restart();
        for (int sweep = 0, iterations = 0; sweep < Sides.Problem.MaxIterations; sweep++)
        {
            iterations += gradientHalf.LoadAndSolve(gradientStep, now, past.Gradient[0], cellValue: null, trace: null);
            side.At.SourceIntegral = 0;
            iterations += fluxHalf.LoadAndSolve(fluxStep, now, result, past.U[0], past.Trace);
            if (mixer.Mix(guess.Numbers, result.Numbers) > Math.Max(Sides.Problem.Tolerance, TightestTolerance)) continue;

            guess.CopyFrom(result);
            past.U[0].Add(1, past.U[1]);
            fluxHalf.AddTo(past.Trace);
            return new StepOutcome(0, iterations, side.At.SourceIntegral);
        }

        throw new SolveException($"The flux and the gradient did not converge at {now}. Raise solver.max_iterations, or use bdf2 if the diffusion jumps.");
    }
}
