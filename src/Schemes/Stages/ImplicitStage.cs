using System.Globalization;
using System.Runtime.ExceptionServices;
using SplitLsq.Algebra;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// Marches an implicit scheme. If it may choose its steps, it tries each, and cuts one that does not converge or whose error
/// is too large. It works on fields of its own, so that it can be a step ahead of those that its side shows.
/// </summary>
internal sealed class ImplicitStage : IUStage
{
    // A step cut finer than this is chattering, and no longer worth waiting for.
    private const int MostSubsteps = 20_000;

    // BDF2 overshoots where u settles within a step or two. This share of the range is more than a solver leaves.
    private const double Overshoot = 1e-6;

    private readonly Side shown, side;
    private readonly Scheme scheme;
    private readonly Timing timing;
    private readonly StepChooser chooser;
    private readonly RangeWatch watch;
    private readonly ImplicitStep step;
    private Progress progress;
    private Moment now;
    private (List<Moment> Steps, List<StepFlows> Flows)? ready;
    private ExceptionDispatchInfo? failure;
    private UOutcome? opened;
    private int linearIterations;

    public ImplicitStage(Side shown, Scheme scheme)
    {
        (this.shown, this.scheme) = (shown, scheme);
        side = new Side(shown.Domain, shown.Past.Blank());
        timing = side.Domain.Problem.Time;
        chooser = new StepChooser(timing, side.Domain.Signals);
        watch = new RangeWatch(side.Domain);
        step = new ImplicitStep(side, scheme, watch);
    }

    public Progress Progress { get; private set; }

    public IReadOnlyList<Moment>? Ahead => ready?.Steps;

    public void Begin(int step, Progress known)
    {
        Copy(shown, side);
        progress = known;
        now = known.Clock.LastMoment(step);
        watch.Begin(ref progress, side.Past.U[0].Numbers);
        Progress = progress;
    }

    public void WorkAhead()
    {
        if (ready is not null || timing.IsOver(now.T)) return;
        try
        {
            March();
        }
        catch (SolveException exception) when (exception.IsCollective)
        {
            // The step before is sound, and may yet be written.
            failure = ExceptionDispatchInfo.Capture(exception);
        }
    }

    public IReadOnlyList<Moment> Open()
    {
        failure?.Throw();
        if (ready is null) March();
        (var steps, var flows) = ready!.Value;
        Copy(side, shown);
        if (scheme.HasBalancingFlux) shown.Past.Supply.CopyFrom(side.Past.Supply);
        Progress = progress;
        opened = new UOutcome(flows, linearIterations);
        ready = null;
        return steps;
    }

    public UOutcome Close() => opened!;

    private void Copy(Side from, Side to)
    {
        for (int level = 0; level <= scheme.Levels; level++) to.Past.U[level].CopyFrom(from.Past.U[level]);
        for (int level = 0; level < to.Past.Error.Length; level++) to.Past.Error[level].CopyFrom(from.Past.Error[level]);
        if (side.Domain.Traits.HasMemory) to.Past.Integral.CopyFrom(from.Past.Integral);
    }

    // Takes steps up to the next one that is reported.
    private void March()
    {
        using var timer = side.Domain.Ranks.Timeline.Measure(Activity.SolveU);
        (List<Moment> steps, List<StepFlows> flows) = ([], []);
        int number = now.Step + 1;
        linearIterations = 0;
        for (bool isReported = false; !isReported;)
        {
            if (side.Domain.Traits.HasMemory) scheme.Remember(side.Past, now);
            side.Past.ShiftU();
            chooser.Prepare(ref progress.Clock);
            (now, var attempt, var range) = Take(number);
            isReported = chooser.IsReported(progress.Clock, now);
            steps.Add(now);
            flows.Add(step.Book(now, attempt, isReported));
            Accept(attempt, range, isReported);
            if (steps.Count > MostSubsteps) throw Stuck(now, $"it has been cut into {MostSubsteps} steps");
        }

        ready = (steps, flows);
    }

    private (Moment Step, Attempt Attempt, StepRange Range) Take(int number)
    {
        for (; ; progress.Rejected++)
        {
            var next = chooser.Propose(progress.Clock, number);
            var attempt = Try(ref next, out var range);
            if (attempt.Failure is { } cause)
            {
                bool mayCut = timing.IsAdaptive && (side.Domain.Traits.NeedsIteration || side.Domain.Traits.HasVelocity);
                if (mayCut && chooser.Reject(ref progress.Clock, next, ratio: 16)) continue;
                throw attempt.IsFault ? new SolveException(cause, isCollective: true) : Stuck(next, cause);
            }

            double error = step.FindError(next, ref progress);
            if (!timing.IsAdaptive) return (next, attempt, range);
            double ratio = Judge(next, error, range, out double lasting);
            if (ratio <= 1)
            {
                progress.Spent += lasting;
                StepChooser.Accept(ref progress.Clock, next, StepChooser.LeavesRoomToGrow(next, ratio));
                return (next, attempt, range);
            }

            if (!chooser.Reject(ref progress.Clock, next, ratio / Widen(next, range))) throw Stuck(next, "u changes faster than any step can follow");
        }
    }

    // Backward Euler stands in where that keeps u within its bounds and BDF2 does not.
    private Attempt Try(ref Moment next, out StepRange range)
    {
        var attempt = Solve(next, out range);
        double excess = range.Excess, before = new StepRange(progress.Range, default, progress.Allowed).Excess;
        bool overshoots = attempt.Failure is null && excess > 2 * before + Overshoot * progress.Span;
        if (!overshoots || next.Order == 1 || !timing.IsAdaptive || side.Domain.Traits.HasVelocity) return attempt;
        var damped = next with { Before = 0 };
        attempt = Solve(damped, out range);
        if (attempt.Failure is not null || range.Excess > excess / 2) return Solve(next, out range);
        next = damped;
        return attempt;
    }

    private Attempt Solve(Moment next, out StepRange range)
    {
        var attempt = step.Try(next, progress);
        range = attempt.Failure is null ? step.Range(next, progress) : default;
        return attempt;
    }

    private bool IsEventful(Moment next) => next.IsAveraged || (side.Domain.Signals.HasEvents && next.Dt != timing.Step);

    private double Scale(StepRange range) =>
        Math.Max(progress.WidestTrial, Progress.SpanOf(progress.Expected.With(range.Given).With(range.Clamped)));

    // The step's error over its allowance, and the part of it that will last.
    private double Judge(Moment next, double error, StepRange range, out double lasting)
    {
        double scale = Scale(range), share = error == 0 ? 0 : error / scale, made = error == 0 ? 0 : progress.Error / scale;
        double spent = error == 0 ? 0 : progress.Spent / scale;
        lasting = error;
        double ratio = share / Math.Min(chooser.OwnAllowance, chooser.SharedAllowance(next, made, spent, fading: 0));
        if (StepChooser.LeavesRoomToGrow(next, ratio)) return ratio;

        // The peak of a pulse is a result in itself, however soon it fades.
        var expected = progress.Expected.With(range.Given);
        double wait = IsEventful(next) && expected.With(range.Clamped) != expected ? 0 : chooser.TimeToReport(progress.Clock, next);
        double fading = step.Error.Fading(next), survival = step.Error.Survival(next, fading, wait);
        lasting = error * step.Error.Survival(next, fading, chooser.Span(next));
        return share * survival / Math.Min(chooser.OwnAllowance, chooser.SharedAllowance(next, made * survival, spent, fading));
    }

    // A run that starts from rest has no range yet to measure its errors by. Returns how much wider a preview makes it.
    private double Widen(Moment rejected, StepRange range)
    {
        double before = progress.WidestTrial = Scale(range);
        var leap = chooser.Leap(progress.Clock, rejected.Step);
        if (leap.T <= progress.Clock.PreviewedTo) return 1;
        progress.Clock.PreviewedTo = leap.T;
        progress.Expected = progress.Expected.With(leap.T == rejected.T ? range.Clamped : step.Preview(leap, progress));
        return Scale(range) / before;
    }

    private void Accept(Attempt attempt, StepRange range, bool isReported)
    {
        progress.Error = step.Error.Carry(now);
        progress.Clock.Pass(now);
        linearIterations = Math.Max(linearIterations, attempt.LinearIterations);
        progress.Substeps++;
        progress.Iterations += attempt.Iterations;
        progress.MostIterations = Math.Max(progress.MostIterations, attempt.Iterations);
        (progress.Range, progress.Allowed) = (range.Range, range.Allowed);
        progress.Expected = progress.Expected.With(range.Given).With(range.Clamped);

        // Steps that are not reported may be too short for the mesh, so only a pulse makes their extremes count.
        if (isReported) RangeWatch.Report(ref progress, now, range);
        else if (IsEventful(now)) progress.Extremes = progress.Extremes.With(range.Clamped);
        if (isReported && timing.OutputAt(now.T) is not null) progress.ErrorAtOutputs = Math.Max(progress.ErrorAtOutputs, progress.Error);
        if (!timing.IsAdaptive && progress.HiddenPulseTime == 0 && side.Domain.Signals.HidePulse(now)) progress.HiddenPulseTime = now.T;
    }

    private SolveException Stuck(Moment at, string cause)
    {
        string advice = timing.IsAdaptive
            ? "Shorter steps do not help. Check whether u runs away there, or a coefficient jumps in u: a steep ramp in its place may do."
            : "Set time.scheme = \"auto\", which cuts a step where it must, or give more steps.";
        string message = string.Create(CultureInfo.InvariantCulture, $"The iteration did not converge at {at}, with a step of {at.Dt:G3}: {cause}.");
        return new SolveException($"{message} {advice}", isCollective: true);
    }
}
