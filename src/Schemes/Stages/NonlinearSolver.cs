using System.Globalization;
using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>How solving one step ended. All ranks hold the same, but for the source.</summary>
/// <param name="LinearIterations">The most that one solve took.</param>
/// <param name="Source">This rank's share of ∫f.</param>
/// <param name="Failure">Why it has no result; null if it has.</param>
/// <param name="IsFault">The failure is a whole message, on a coefficient or a linear solve.</param>
internal readonly record struct Attempt(int Iterations, int LinearIterations, double Source, string? Failure = null, bool IsFault = false);

/// <summary>Solves the equation of one implicit step for u, by split steps about the last iterate. Every call is collective.</summary>
internal sealed class NonlinearSolver
{
    // The iteration's error, as a share of the range of u, in linear tolerances.
    private const double Looseness = 100, Tightest = 1e-11, Loosest = 1e-4;

    // It is given up once its changes are this many times the first.
    private const double Divergence = 1e4;

    private readonly Side side;
    private readonly Scheme scheme;
    private readonly Anchors? anchors;
    private readonly AndersonMixer? mixer;
    private readonly Field last;
    private readonly AxisRange[] tables;
    private Moment? assembled;

    public NonlinearSolver(Side side, Scheme scheme)
    {
        (this.side, this.scheme) = (side, scheme);
        var domain = side.Domain;
        Half = new UHalf(domain, side.At);
        last = new Field(domain.USpace);
        anchors = domain.Traits.HasStiffTerms ? new Anchors(side) : null;
        mixer = domain.Traits.HasLaggedTerms ? new AndersonMixer(domain.Ranks, domain.USpace.Length, domain.USpace.Shared!.Map.Owned) : null;
        var nodes = FormulaWalk.Nodes(domain.Problem.Coefficients().SelectMany(coefficient => coefficient.Components));
        tables = [.. nodes.Select(node => node.Function).OfType<MeasuredData>().SelectMany(data => data.Ranges).Where(axis => axis.Variable == Variable.U)];
    }

    public UHalf Half { get; }

    private Communicator Ranks => side.Domain.Ranks;

    /// <summary>Improves the guess in level 0 of u.</summary>
    /// <param name="span">The range of u so far.</param>
    /// <param name="isTrial">The step is only a look ahead, and no part of the run.</param>
    public Attempt Solve(Moment now, double span, int mostIterations, bool isTrial = false)
    {
        var step = scheme.ForU(now, side.Domain.Traits);
        if (!side.Domain.Traits.IsNonlinear) return Pass(step, now, isTrial ? Guess.AsGiven : Guess.NextStep);

        var u = side.Past.U[0];
        double tolerance = Math.Clamp(Looseness * side.Domain.Problem.Tolerance, Tightest, Loosest), first = 0, before = 0;
        anchors?.Reset();
        mixer?.Restart();
        var attempt = default(Attempt);
        string? fault = Follow(now, span, out double misled);
        for (int iteration = 1; iteration <= mostIterations && fault is null; iteration++)
        {
            last.CopyFrom(u);
            var pass = Pass(step, now, Guess.AsGiven);
            attempt = pass with { Iterations = iteration, LinearIterations = Math.Max(attempt.LinearIterations, pass.LinearIterations) };
            if (pass.Failure is not null) return attempt;

            (double change, double range) = Compare(u.Numbers, last.Numbers);
            if (iteration == 1) first = Math.Max(change, range);
            if (!(change <= Divergence * first)) break;

            // The error that is left is the sum of the changes still to come.
            double ratio = iteration == 1 ? 0.5 : Math.Min(change / before, 0.9), enough = tolerance * Math.Max(span, range);
            bool isSettled = change * ratio / (1 - ratio) <= enough || change == 0;
            before = change;
            if (!isSettled) Mix(restart: misled > change / 10);
            fault = Follow(now, Math.Max(span, range), out misled);
            if (isSettled && misled <= enough && fault is null) return attempt;
        }

        return attempt with { Failure = fault ?? WhereItMoves(), IsFault = fault is not null };
    }

    /// <summary>The last solve is part of the run, and so is its use of tables in u.</summary>
    public void Keep() => Array.ForEach(tables, axis => axis.Keep());

    public void Forget() => Array.ForEach(tables, axis => axis.Forget());

    private Attempt Pass(SplitStep step, Moment now, Guess guess)
    {
        var traits = side.Domain.Traits;
        bool changes = traits.MatricesChange || traits.SinksChange;
        bool isNew = changes || assembled is not { } known || !now.IsLike(known);
        assembled = now;
        Forget();
        double source = 0;
        if (Agree(() => source = Half.Integrate(step, now, isNew)) is { } fault) return new Attempt(1, 0, 0, fault, IsFault: true);
        try
        {
            bool isLast = !changes && (now.IsSteady ? !traits.IsNonlinear && !traits.HasVelocity : scheme.KeepsStep(now, side.Domain.Problem.Time));
            return new Attempt(1, Half.Solve(now, side.Past.U[0], isLast, guess), source);
        }
        catch (SolveException exception) when (exception.IsCollective)
        {
            return new Attempt(1, 0, 0, exception.Message, IsFault: true);
        }
    }

    private void Mix(bool restart)
    {
        // While anchors are held back, the iterates are not those of one map.
        if (mixer is null) return;
        if (restart) mixer.Restart();
        mixer.Mix(last.Numbers, side.Past.U[0].Numbers);
        (double[] mixed, double[] u) = (last.Numbers, side.Past.U[0].Numbers);
        for (int node = 0; node < u.Length; node++) (u[node], mixed[node]) = (mixed[node], u[node]);
    }

    private string? Follow(Moment now, double span, out double misled)
    {
        double own = 0;
        string? fault = anchors is null ? null : Agree(() => own = anchors.Follow(now, span));
        misled = anchors is null ? 0 : Ranks.Max(own);
        return fault;
    }

    // An iterate may stray where a coefficient has no value, on one rank alone. The others must learn of it to go on.
    private string? Agree(Action work)
    {
        string? fault = null;
        try
        {
            work();
        }
        catch (SolveException exception)
        {
            fault = exception.Message;
        }

        int speaker = (int)Ranks.Min(fault is null ? Ranks.Size : Ranks.Rank);
        return speaker == Ranks.Size ? null : new string(Ranks.Broadcast((fault ?? "").ToCharArray(), speaker));
    }

    private (double Change, double Range) Compare(double[] u, double[] before)
    {
        (double change, var range) = (0, Bounds.Nothing);
        for (int node = 0; node < u.Length; node++)
        {
            change = Math.Max(change, Math.Abs(u[node] - before[node]));
            range = range.With(u[node]).With(side.Past.U[1].Numbers[node]);
        }

        Span<double> largest = [change, -range.Low, range.High];
        Ranks.AllReduce(largest, Reduction.Max);
        return (largest[0], Progress.SpanOf(new Bounds(-largest[1], largest[2])));
    }

    private string WhereItMoves()
    {
        double[] u = side.Past.U[0].Numbers, changes = [.. u.Zip(last.Numbers, (now, before) => Math.Abs(now - before))];
        (_, int node, var place) = NodePlaces.Largest(side.Domain, side.Domain.USpace, changes);
        double value = Ranks.Sum(node < 0 ? 0 : u[node]);
        return string.Create(CultureInfo.InvariantCulture, $"u does not settle near {place.Describe(side.Domain.Mesh.Dimension)}, where it is about {value:G4}");
    }
}
