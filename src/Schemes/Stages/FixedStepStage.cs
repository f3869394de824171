using System.Globalization;
using System.Numerics.Tensors;
using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>Takes even steps just as a paper prints them, and watches what they make of u.</summary>
internal abstract class FixedStepStage : IUStage
{
    // u has blown up once it is this many times its data's range away from it.
    private const double BlownUp = 100;

    private readonly Characteristics? feet;
    private readonly BalanceTerms terms;
    private readonly RangeWatch watch;
    private readonly Space space;
    private LocalError? local;
    private Progress progress;
    private Moment now;
    private bool hasFeet;
    private bool? mayLump;

    protected FixedStepStage(Side side, Scheme scheme, Space space)
    {
        (Side, Scheme, this.space) = (side, scheme, space);
        feet = side.Domain.Traits.HasVelocity ? new Characteristics(side, scheme.Levels, side.Domain.Samples(1).Sites) : null;
        terms = new BalanceTerms(side, space);
        watch = new RangeWatch(side.Domain);
    }

    public Progress Progress => progress;

    protected Side Side { get; }

    protected Scheme Scheme { get; }

    protected virtual Activity Work => Activity.SolveU;

    /// <summary>Null if no node is.</summary>
    protected virtual bool[]? IsFixed => null;

    private Timing Timing => Side.Domain.Problem.Time;

    private Moment Next => Scheme.EvenStep(now.Step + 1, Timing);

    public void Begin(int step, Progress known)
    {
        progress = known;
        now = known.Clock.LastMoment(step) with { Dt = Timing.Step };
        watch.Begin(ref progress, space.Padded(Side.Past.U[0].Numbers));
        WorkAhead();
    }

    public void WorkAhead()
    {
        if (feet is null || hasFeet || Timing.IsOver(now.T)) return;
        using var timing = Side.Domain.Ranks.Timeline.Measure(Work);
        feet.Difference(Next, newest: 0, Side.Past.Lead.Numbers, Side.Past.Upstream.Numbers);
        hasFeet = true;
    }

    public IReadOnlyList<Moment> Open()
    {
        WorkAhead();
        hasFeet = false;
        if (Side.Domain.Traits.HasMemory) Scheme.Remember(Side.Past, now);
        Side.Past.ShiftU();
        now = Next;
        return [now];
    }

    public UOutcome Close()
    {
        using var timing = Side.Domain.Ranks.Timeline.Measure(Work);
        bool isNew = Side.Domain.Traits.MatricesChange || local is null || now.Order != progress.Clock.Order;
        var outcome = Solve(now, isNew, isLast: !Side.Domain.Traits.MatricesChange && Scheme.KeepsStep(now, Timing));
        terms.Weigh(now);
        Watch();
        EstimateError();
        progress.Clock.Pass(now);
        progress.Substeps++;
        progress.Iterations++;
        progress.MostIterations = 1;
        return outcome with { Flows = [terms.Measure(outcome.Flows[0].Source)] };
    }

    /// <summary>Of the flows, it need only find the source.</summary>
    /// <param name="isNew">The matrices differ from the last step's.</param>
    /// <param name="isLast">They will not change again.</param>
    protected abstract UOutcome Solve(Moment now, bool isNew, bool isLast);

    /// <summary>See <see cref="Halves.UBoundary.Drive"/>.</summary>
    protected abstract (Bounds Given, Bounds Reachable) Drive(Moment now);

    /// <summary>This rank's share of xᵀA x, for the step's matrix A.</summary>
    protected abstract double Energy(double[] x, double[] capacities);

    private void Watch()
    {
        var found = watch.Measure(progress, now, space.Padded(Side.Past.U[0].Numbers), Drive(now));
        (progress.Range, progress.Allowed) = (found.Range, found.Allowed);
        RangeWatch.Report(ref progress, now, found);
        if (progress.HiddenPulseTime == 0 && Side.Domain.Signals.HidePulse(now)) progress.HiddenPulseTime = now.T;
        if (!(found.Excess > BlownUp * Progress.SpanOf(found.Allowed) && found.Allowed.Width > 0)) return;
        string message = string.Create(
            CultureInfo.InvariantCulture,
            $"u has blown up at {now}: it spans {found.Range.Low:G4} to {found.Range.High:G4}, and its data allow {found.Allowed.Low:G4} to "
            + $"{found.Allowed.High:G4}. The scheme {Side.Domain.Problem.Scheme} is unstable at this step. Set time.scheme = \"auto\".");
        throw new SolveException(message, isCollective: true);
    }

    // A lumped storage costs no loop over cells, but hides all fading at steps shorter than diffusion takes across a cell.
    private double Fading(LocalError of, Field error)
    {
        (double[] sizes, double[] capacities, double storage) = (error.Numbers, terms.Capacities, 0);
        for (int i = 0; i < sizes.Length; i++) storage += capacities[i] * sizes[i] * sizes[i];
        double energy = Energy(sizes, capacities), lumped = of.Fading(now.Lead * storage, energy);
        if (mayLump == true || Scheme.SolvesForGradient) return lumped;

        (var at, var step) = (Side.At, Scheme.Describe(now));
        storage = 0;
        foreach (var batch in Side.Domain.Batches)
        {
            at.Load(batch);
            var values = error.Scalar(at.Cells);
            storage += at.Cells.Integral(step.M(at) * values * values);
        }

        double exact = of.Fading(storage, energy);
        if (exact > 0) mayLump ??= 2 * lumped > exact;
        return mayLump == true ? lumped : exact;
    }

    // Each step's error is added to what is left of the earlier ones.
    private void EstimateError()
    {
        local ??= new LocalError(Side.Domain.Ranks, space, IsFixed);
        (var u, var error, double dt, double age) = (Side.Past.U, Side.Past.Error[0], now.Dt, progress.Clock.Age);
        bool isCentred = Scheme.Describe(now).Tau < dt;
        double weight = now.Step == Scheme.Order + 1 ? now.Step : 1;
        if (age >= 2 && Scheme.Order == 2) local.Set(u, weight * (isCentred ? 0.5 : 2) * dt * dt * dt * Differences.Twist(dt, dt, dt));
        else if (age >= 1 && (Scheme.Order == 1 || Timing.Steps == 2)) local.Set(u, weight * dt * dt * Differences.Bend(dt, dt));
        else if (Timing.Steps == 1) local.Set(u, new Differences(0.5));
        else return;

        // Crank–Nicolson lets the stiff part of an error ring on, and so may a coefficient that is extrapolated.
        bool isDamped = !isCentred && !Side.Domain.Traits.IsNonlinear;
        if (isDamped) error.Add(1, local.Values);
        TensorPrimitives.Divide<double>(error.Numbers, 1 + Fading(local, error) * now.Lead * (isCentred ? 2 : 1), error.Numbers);
        if (!isDamped) error.Add(1, local.Values);
        progress.Error = local.Largest(error);
        if (Timing.OutputAt(now.T) is not null) progress.ErrorAtOutputs = Math.Max(progress.ErrorAtOutputs, progress.Error);
    }
}
