using SplitLsq.Algebra;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// Solves <see cref="Liu"/>'s operator M C⁻¹ M + Δ D by iterating between its two split steps. The ordinary flux matrix is so
/// close to that operator that a few sweeps suffice when A is smooth.
/// </summary>
internal sealed class LiuStage : FixedStepStage
{
    // The inner solves must be well ahead of the outer iteration, which cannot get below round-off.
    private const double InnerShare = 1e-2;
    private const double TightestTolerance = 1e-11;

    private readonly FluxHalf fluxHalf, gradientHalf;
    private readonly AndersonMixer mixer;
    private readonly double tolerance;

    /// <param name="side">The one that all ranks share.</param>
    public LiuStage(Side side, Scheme scheme)
        : base(side, scheme, side.Domain.CellSpace)
    {
        tolerance = Math.Max(side.Domain.Problem.Tolerance, TightestTolerance);
        fluxHalf = new FluxHalf(side.Domain, side.At, InnerShare * tolerance, solvesForChange: true);
        gradientHalf = new FluxHalf(side.Domain, side.At, InnerShare * tolerance, solvesForChange: true, unconstrained: true);
        mixer = new AndersonMixer(side.Domain.Ranks, side.Domain.FluxSpace.Length);
    }

    protected override Activity Work => Activity.SolveFlux;

    protected override (Bounds Given, Bounds Reachable) Drive(Moment now) => (Bounds.Nothing, Bounds.Everything);

    // Its u has no matrix. An error is taken to fade as the change of u does.
    protected override double Energy(double[] x, double[] capacities)
    {
        double[] u = Side.Past.U[0].Numbers, u1 = Side.Past.U[1].Numbers, u2 = Side.Past.U[2].Numbers;
        Span<double> changes = [0, 0];
        double storage = 0;
        for (int i = 0; i < x.Length; i++)
        {
            changes[0] += Math.Abs(capacities[i] * (u[i] - u1[i]));
            changes[1] += Math.Abs(capacities[i] * (u1[i] - u2[i]));
            storage += capacities[i] * x[i] * x[i];
        }

        Side.Domain.Ranks.AllReduce(changes, Reduction.Sum);
        return changes[0] > 0 ? storage * changes[1] / changes[0] : 0;
    }

    protected override UOutcome Solve(Moment now, bool isNew, bool isLast)
    {
        (var fluxStep, var gradientStep, var past) = (Scheme.Describe(now), Liu.Gradient(now), Side.Past);
        past.ShiftFlux();

        // The old flux is only the first guess, so its array is free to take each sweep's result.
        (var guess, var result) = (past.Flux[0], past.Flux[1]);
        guess.CopyFrom(result);
        mixer.Restart();
        for (int sweep = 0, iterations = 0; sweep < Side.Domain.Problem.MaxIterations; sweep++)
        {
            gradientHalf.Integrate(gradientStep, now, past.Gradient[0], withMatrix: isNew && sweep == 0);
            iterations += gradientHalf.Solve(now, past.Gradient[0], cellValue: null, trace: null, isLast);
            double source = fluxHalf.Integrate(fluxStep, now, result, withMatrix: isNew && sweep == 0);
            iterations += fluxHalf.Solve(now, result, past.U[0], past.Trace, isLast);
            if (mixer.Mix(guess.Numbers, result.Numbers) > tolerance) continue;
            guess.CopyFrom(result);
            past.U[0].Add(1, past.U[1]);
            fluxHalf.AddTo(past.Trace);
            return new UOutcome([new StepFlows { Source = source }], 0, iterations);
        }

        throw new SolveException($"The flux and the gradient did not converge at {now}. Raise solver.max_iterations, or use bdf2 if the diffusion jumps.");
    }
}
