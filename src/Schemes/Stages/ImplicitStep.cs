using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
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

    // A value has jumped if it changes this many times as much in the first step as in the second.
    private const double SuddenRatio = 4;

    private readonly Side side;
    private readonly Scheme scheme;
    private readonly NonlinearSolver solver;
    private readonly BalanceTerms terms;
    private readonly RangeWatch watch;
    private readonly BoundKeeper? keeper;

    public ImplicitStep(Side side, Scheme scheme, RangeWatch watch)
    {
        (this.side, this.scheme, this.watch) = (side, scheme, watch);
        solver = new NonlinearSolver(side, scheme);
        terms = new BalanceTerms(side, side.Domain.USpace);
        Error = new StepError(side, scheme, solver.Half);
        keeper = side.Domain.Problem.Time.IsBounded ? new BoundKeeper(side, terms, solver.Half.IsFixed) : null;
    }

    public StepError Error { get; }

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
    public double FindError(Moment now, ref Progress progress)
    {
        solver.Keep();
        (var clock, double dt) = (progress.Clock, now.Dt);
        if (clock.Age == 0) return ErrorOfFirstStep(now, ref progress);
        return Error.Find(now, (clock.SmoothSteps, now.Order) switch
        {
            // The steps tried ahead of the first have spoken for this one.
            (0, _) => default,
            (_, 1) => dt * dt * Differences.Bend(dt, clock.Last),
            (1, _) => SecondStepShare * dt * dt * Differences.Bend(dt, clock.Last),
            _ => dt * dt * (dt + clock.Last) / now.Lead * Differences.Twist(dt, clock.Last, clock.BeforeLast),
        });
    }

    /// <summary>Books the step's balance, and the supply that the flux must match.</summary>
    public StepFlows Book(Moment now, in Attempt attempt, bool isReported)
    {
        terms.Weigh(now);
        var flows = terms.Measure(attempt.Source);
        if (!scheme.HasBalancingFlux) return flows;
        var cells = CellBalance.Find(side, now, keepsSupply: isReported);
        return flows with { Source = cells.Source, Outflow = cells.Outflow };
    }

    // The polynomial through the levels since the last jump.
    private void Predict(Moment now, in Clock clock)
    {
        U[0].CopyFrom(U[1]);
        if (clock.SmoothSteps < 1 || now.Dt > 3 * clock.Last) return;
        double bend = clock.SmoothSteps < 3 ? 0 : now.Dt * (now.Dt + clock.Last) / (clock.Last + clock.BeforeLast);
        double first = (now.Dt + bend) / clock.Last, second = bend == 0 ? 0 : -bend / clock.BeforeLast;
        double[] u = U[0].Numbers, u1 = U[1].Numbers, u2 = U[2].Numbers, u3 = U[3].Numbers;
        for (int node = 0; node < u.Length; node++) u[node] += first * (u1[node] - u2[node]) + second * (u2[node] - u3[node]);
    }

    // There is no level behind it to show how u bends, so steps are tried ahead of it. A jump of the values on the boundary
    // moves their neighbours at once, however short the step is, so then the level before it is left out too.
    private double ErrorOfFirstStep(Moment now, ref Progress progress)
    {
        int ahead = 1;
        bool isSolved = TryAhead(now, ahead, progress.Span), isShock = isSolved && ValuesJumped();
        if (isShock) isSolved = TryAhead(now, ++ahead, progress.Span);
        progress.Clock.Shock = isShock ? 1 : 0;
        double error = isSolved ? Error.Find(now, (isShock ? 2 : 1) * now.Dt * now.Dt * Differences.Bend(now.Dt, now.Dt), isShock) : 0;
        for (; ahead > 0; ahead--) side.Past.UnshiftU();
        solver.Forget();
        if (isSolved) return error;

        // The matrix must be one that holds.
        solver.Solve(now, progress.Span, MostIterations, isTrial: true);
        return Error.Find(now, new Differences(0.5));
    }

    // Beyond the end or a jump, the data stay as they are.
    private bool TryAhead(Moment first, int steps, double span)
    {
        var signals = side.Domain.Signals;
        double time = first.T + steps * first.Dt, limit = Math.Min(side.Domain.Problem.Time.End, signals.NextJump(first.T - first.Dt));
        for (; steps > 0 && time > limit + Timing.Slack * first.Dt; steps--) time = first.T + (steps - 1) * first.Dt;
        side.Past.ShiftU();
        U[0].CopyFrom(U[1]);
        return solver.Solve(first with { T = time, Early = signals.EarlyAt(time) }, span, MostIfCut, isTrial: true).Failure is null;
    }

    private bool ValuesJumped()
    {
        (double[] u, double[] u1, double[] u2, bool[] isFixed) = (U[0].Numbers, U[1].Numbers, U[2].Numbers, solver.Half.IsFixed);
        double jump = 0;
        for (int node = 0; node < u.Length; node++)
            if (isFixed[node]) jump = Math.Max(jump, Math.Abs(u1[node] - u2[node]) - SuddenRatio * Math.Abs(u[node] - u1[node]));
        return side.Domain.Ranks.Max(jump) > 0;
    }
}
