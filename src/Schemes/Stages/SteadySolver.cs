using System.Numerics.Tensors;
using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// Solves for the steady u of the data at t = 0, from the guess in level 0. Where the iteration fails, false steps in time
/// bring the guess nearer. Every call is collective.
/// </summary>
internal sealed class SteadySolver(Side side, Scheme scheme)
{
    /// <summary>Sources that add up to this share of their size are taken to cancel, but for the quadrature.</summary>
    public const double Cancelled = 1e-3;

    private const int MostIterations = 200, MostFalseSteps = 60, MostInFalseStep = 20, StepsBetweenTries = 4;

    // The first false step, as a share of the time that diffusion takes across the body.
    private const double FirstShare = 1e-2, Growth = 4, Shrinking = 8;

    private const string Anchors = "Give a boundary a value or a transfer, or add [time].";

    public NonlinearSolver Solver { get; } = new(side, scheme);

    public static InputException NoSolution() => new(
        "The steady problem has no solution: nothing fixes the level of u in the body, or in a part that is cut off, and there the "
        + $"sources and the boundary's fluxes do not add up to 0. {Anchors}");

    /// <summary>The result counts the iterations of all attempts.</summary>
    public Attempt Solve(int step)
    {
        var u = side.Past.U;
        var steady = Moment.Steady(step);
        if (side.Domain.Traits.NeedsIteration && side.Domain.Problem.Materials.All(material => material.Initial.Components[0].ConstantValue == 0))
            Array.Fill(u[0].Numbers, side.Domain.Problem.LevelsOfU(side.Domain.Summary, withInitial: false) is var data ? (data.Low + data.High) / 2 : 0);
        if (side.Domain.Traits.NeedsIteration) u[1].CopyFrom(u[0]);
        var first = TrySteady(steady);
        if (first.Failure is null) return first;
        if (!side.Domain.Traits.NeedsIteration && !side.Domain.Traits.HasVelocity) throw new SolveException(first.Failure, isCollective: true);

        (int iterations, double dt) = (first.Iterations, 0);
        for (int taken = 0, tries = 0; tries < MostFalseSteps; tries++)
        {
            u[0].CopyFrom(u[1]);
            if (dt == 0) dt = FirstShare * DiffusionTime(first);
            var attempt = Solver.Solve(new Moment(step, steady.T, dt) { Early = steady.Early }, span: 0, MostInFalseStep, isTrial: true);
            iterations += attempt.Iterations;
            dt = attempt.Failure is null ? dt * Growth : dt / Shrinking;
            if (attempt.Failure is not null) continue;
            u[1].CopyFrom(u[0]);
            if (++taken % StepsBetweenTries != 0) continue;
            attempt = TrySteady(steady);
            iterations += attempt.Iterations;
            if (attempt.Failure is null) return attempt with { Iterations = iterations };
        }

        throw new SolveException(
            $"No steady state was found, also after {MostFalseSteps} false steps in time: {first.Failure.TrimEnd('.')}. There may be none, as when "
            + "a source grows faster with u than the boundary can carry it off. Give a nearer equation.initial, or add [time] to see where u goes.",
            isCollective: true);
    }

    private Attempt TrySteady(Moment steady)
    {
        var traits = side.Domain.Traits;
        var attempt = Solver.Solve(steady, span: 0, MostIterations);
        if (Solver.Half.Surplus is not { } surplus || (attempt.Failure is not null && traits.NeedsIteration)) return attempt;
        if (traits.HasVelocity && !traits.HasStiffTerms && !traits.HasNonlinearLaws)
            throw new InputException($"The steady problem has no single solution: with a velocity, something must fix the level of u. {Anchors}");
        if (surplus <= Cancelled) return attempt;

        // A sink or a law that has no slope at the guess may have one further on.
        if (traits.SinksChange || traits.HasNonlinearLaws) return attempt with { Failure = "nothing carries off what the sources supply" };
        throw NoSolution();
    }

    // The shortest there is. It needs the coefficients at the guess, so a fault in those is the first attempt's to tell.
    private double DiffusionTime(Attempt first)
    {
        (var at, double shortest) = (side.At, double.MaxValue);
        try
        {
            foreach (var batch in side.Domain.Batches)
            {
                at.Load(batch);
                var ratio = at.Capacity(0, at.U) / FirstEntry(at.SmoothedDiffusion(0));
                shortest = Math.Min(shortest, TensorPrimitives.Min<double>(Lanes.Numbers(ratio.All)));
            }
        }
        catch (SolveException) when (first.IsFault)
        {
            throw new SolveException($"{first.Failure} If the first guess is at fault, give another in equation.initial.");
        }

        var diagonal = Triple.From(side.Domain.Summary.Upper) - Triple.From(side.Domain.Summary.Lower);
        return side.Domain.Ranks.Min(shortest) * diagonal.Dot(diagonal);
    }

    private Values FirstEntry(in Values tensor)
    {
        var entry = side.At.Cells.Workspace.New(ValueKind.Scalar);
        tensor[0].CopyTo(entry.All);
        return entry;
    }
}
