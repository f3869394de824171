using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// Tries one step of an implicit scheme, finds its error, and books it if it is accepted. The past must be shifted, so that
/// a trial writes level 0 alone. Every call is collective.
/// </summary>
internal sealed class ImplicitStep
{
    // A step that may be cut is cheaper to cut than to insist on.
    private const int MostIterations = 300, MostIfCut = 40, MostInPreview = 10;

    // With three levels known, BDF2's error is guessed as this share of backward Euler's.
    private const double SecondStepShare = 0.3;

    private readonly Side side;
    private readonly Scheme scheme;
    private readonly NonlinearSolver solver;
    private readonly BalanceTerms terms;
    private readonly LocalError local;
    private readonly RangeWatch watch;
    private readonly BoundKeeper? keeper;

    public ImplicitStep(Side side, Scheme scheme, RangeWatch watch)
    {
        (this.side, this.scheme, this.watch) = (side, scheme, watch);
        solver = new NonlinearSolver(side, scheme);
        terms = new BalanceTerms(side, side.Domain.USpace);
        local = new LocalError(side.Domain.Ranks, side.Domain.USpace, solver.Half.IsFixed);
        keeper = side.Domain.Problem.Time.IsBounded ? new BoundKeeper(side, terms, solver.Half.IsFixed) : null;
    }

    private Field[] U => side.Past.U;

    public Attempt Try(Moment now, in Progress progress)
    {
        int most = side.Domain.Problem.Time.IsAdaptive ? MostIfCut : MostIterations;
        Predict(now, progress.Clock);
        var attempt = solver.Solve(now, progress.Span, most);
        if (attempt.Failure is null || progress.Clock.Age == 0 || !side.Domain.Traits.IsNonlinear) return attempt;
        if (!attempt.IsFault && side.Domain.Problem.Time.IsAdaptive) return attempt;

        // The prediction may have led it astray.
        U[0].CopyFrom(U[1]);
        return solver.Solve(now, progress.Span, most);
    }

    /// <summary>The range of the step just tried, after it is brought within its bounds if the case asks for that.</summary>
    public StepRange Range(Moment now, in Progress progress)
    {
        var found = watch.Measure(progress, now, U[0].Numbers, solver.Half.Drive(now));
        if (keeper is null || found.Excess == 0) return found;
        keeper.Apply(now, found.Allowed);
        return watch.Measure(progress, now, U[0].Numbers, solver.Half.Drive(now));
    }

    /// <summary>The range of u after one long step, which damps all that it cannot follow; nothing if that fails.</summary>
    public Bounds Preview(Moment leap, in Progress progress)
    {
        U[0].CopyFrom(U[1]);
        if (solver.Solve(leap, progress.Span, MostInPreview, isTrial: true).Failure is not null) return Bounds.Nothing;
        return watch.Measure(progress, leap, U[0].Numbers, solver.Half.Drive(leap)).Clamped;
    }

    /// <summary>The largest error of the step just tried, before any of it has faded.</summary>
    public double Error(Moment now, in Progress progress)
    {
        solver.Keep();
        (var clock, double dt) = (progress.Clock, now.Dt);
        if (clock.Age == 0) return ErrorOfFirstStep(now, progress);
        if (now.Order == 1) return local.FromSecondDifference(U, dt, clock.Last, dt * dt);
        return clock.Age == 1
            ? local.FromSecondDifference(U, dt, clock.Last, SecondStepShare * dt * dt)
            : local.FromThirdDifference(U, dt, clock, dt * dt * (dt + clock.Last) / now.Lead);
    }

    /// <summary>
    /// The share of that error that is left after the step's own damping and a further wait. It keeps the body's energy, so
    /// diffusion spreads it away no slower than 1/t.
    /// </summary>
    public double Survival(Moment now, double wait)
    {
        terms.Weigh(now);
        double share = local.Survival(local.Values.Numbers, terms.Capacities, now.Lead, solver.Half.Energy(local.Values.Numbers));
        return 1 / (1 + (1 / share - 1) * (1 + wait * now.Lead / now.Dt));
    }

    /// <summary>Books the step's balance, and the supply that the flux must match.</summary>
    public StepFlows Book(Moment now, in Attempt attempt, bool isReported)
    {
        terms.Weigh(now);
        var flows = terms.Measure(attempt.Source);
        if (!scheme.HasBalancingFlux) return flows;
        (var at, double source, double outflow) = (side.At, 0, 0);
        foreach (var batch in side.Domain.Batches)
        {
            at.Load(batch);
            Values u = at.U, f = at.Source(now, u), velocity = at.Velocity(now.DataTime, u);
            var supply = f - Bdf2.Storage(at, now, u) / now.Dt - (velocity.IsZero ? default : velocity.Dot(at.GradU));
            source += at.Cells.Integral(f);
            outflow += at.Cells.Integral(supply);
            if (isReported) CellPolynomials.Project(side.Domain, at.Cells, supply, side.Past.Supply);
        }

        return flows with { Source = source, Outflow = outflow };
    }

    /// <summary>Carries the estimated error of u through the step, as the step carries u, and returns its largest size.</summary>
    public double CarryError(Moment now)
    {
        var errors = side.Past.Error;
        double[] newest = errors[0].Numbers, older = errors[1].Numbers, made = local.Values.Numbers;
        for (int node = 0; node < made.Length; node++)
        {
            double guess = newest[node] + made[node];
            made[node] = now.Lead * guess + now.Old * (newest[node] - older[node]);
            older[node] = guess;
        }

        (errors[0], errors[1]) = (errors[1], errors[0]);
        var step = scheme.ForU(now, side.Domain.Traits) with
        {
            F = at => at.Capacity(now.DataTime, at.HasStiffTerms ? at.Anchor : default) * local.Values.Scalar(at.Cells),
            G = at => at.HasRelaxation ? at.Relaxation(now.DataTime, at.State) * local.Values.Vector(at.Cells) / now.Dt : default,
        };
        solver.Half.Respond(step, errors[0]);
        return local.Largest(errors[0]);
    }

    // The polynomial through the levels since the last jump.
    private void Predict(Moment now, in Clock clock)
    {
        U[0].CopyFrom(U[1]);
        if (clock.Age == 0 || now.Dt > 3 * clock.Last) return;
        double bend = clock.Age < 3 ? 0 : now.Dt * (now.Dt + clock.Last) / (clock.Last + clock.BeforeLast);
        double first = (now.Dt + bend) / clock.Last, second = bend == 0 ? 0 : -bend / clock.BeforeLast;
        double[] u = U[0].Numbers, u1 = U[1].Numbers, u2 = U[2].Numbers, u3 = U[3].Numbers;
        for (int node = 0; node < u.Length; node++) u[node] += first * (u1[node] - u2[node]) + second * (u2[node] - u3[node]);
    }

    // There is no level behind it to show how u bends, so a second step is tried ahead of it.
    private double ErrorOfFirstStep(Moment now, in Progress progress)
    {
        double ahead = now.T + now.Dt, limit = Math.Min(side.Domain.Problem.Time.End, side.Domain.Signals.NextJump(now.T - now.Dt));
        var next = ahead <= limit + 1e-9 * now.Dt ? now with { T = ahead, Early = side.Domain.Signals.EarlyAt(ahead) } : now;
        side.Past.ShiftU();
        U[0].CopyFrom(U[1]);
        bool isSolved = solver.Solve(next, progress.Span, MostIfCut, isTrial: true).Failure is null;
        double error = isSolved ? local.FromSecondDifference(U, now.Dt, now.Dt, now.Dt * now.Dt) : 0;
        side.Past.UnshiftU();
        solver.Forget();
        if (isSolved) return error;

        // The matrix must be one that holds.
        solver.Solve(now, progress.Span, MostIterations, isTrial: true);
        return local.FromChange(U);
    }
}
