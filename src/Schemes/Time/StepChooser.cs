using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Time;

/// <summary>
/// Chooses the steps of the implicit schemes. They divide the way to the next stop evenly, and change only by a factor of
/// about two, so that a matrix and its preconditioner last.
/// </summary>
internal sealed class StepChooser(Timing timing, TimeSignals signals)
{
    // BDF2 is stable while steps grow by less than 1 + √2.
    private const double Growth = 2, StableGrowth = 2.4;

    // A chosen step is at most this share of the run, which gives the charts and the frames something to show.
    private const double LongestShare = 1.0 / 20;

    // The share of the way to the next stop in which a sudden change may settle unseen.
    private const double SettlingShare = 1.0 / 64;

    // How far data may stray from a straight line within a step, as a share of their range.
    private const double GivenBend = 0.1, LeastChosenBend = 0.003;

    // Of a step's own allowance. Clipping to bounds jolts u in every step, which no shorter step would cure.
    private const double LeastAllowance = 2e-3, LeastIfBounded = 0.5;

    // Errors of either sign are trusted to cancel to this part of their sum, as each is known only so well.
    private const double Cancelling = 8;

    private const int RestAfterRejection = 3;

    private double Longest => Math.Min(timing.MaxStep ?? timing.End, timing.Steps is null ? LongestShare * timing.End : timing.Step);

    private double Bend => timing.Steps is null ? Math.Max(3 * timing.Tolerance, LeastChosenBend) : GivenBend;

    /// <summary>Begins a new series of steps if the data jump here, as the levels before a jump say nothing of those after it.</summary>
    public void Prepare(ref Clock clock)
    {
        if (!timing.IsAdaptive) return;
        if (signals.JumpsAt(clock.Time)) clock.Age = 0;
        if (clock.Wanted == 0) clock.Wanted = Longest;
        if (clock.Age > 0 || timing.Steps is not null) return;
        double settling = SettlingShare * (Target(clock.Time) - clock.Time);
        clock.SettledAt = clock.Time + Math.Min(settling, Longest);
        clock.Wanted = Math.Min(settling, Longest);
    }

    public Moment Propose(in Clock clock, int step)
    {
        double target = Target(clock.Time), way = target - clock.Time, count = 1;
        if (timing.IsAdaptive)
        {
            double size = Math.Min(Math.Min(clock.Wanted, Longest), clock.Age > 0 ? Growth * clock.Last : way);
            count = Math.Max(1, Math.Ceiling(way / size * (1 - Timing.Slack)));
            while (!signals.AreStraight(clock.Time, clock.Time + way / count, Bend)) count *= 2;
        }

        double dt = way / count, end = count == 1 ? target : clock.Time + dt;
        if (IsNear(dt, clock.Last, end)) dt = clock.Last;
        if (IsNear(dt, timing.Step, end)) dt = timing.Step;
        var next = new Moment(step, end, dt)
        {
            Before = clock.Age > 0 && dt <= StableGrowth * clock.Last ? clock.Last : 0,
            Early = signals.EarlyAt(end),
        };
        return next with { IsAveraged = (signals.HasPulses && dt != timing.Step) || (signals.HasEvents && signals.NeedAveraging(next)) };
    }

    /// <summary>One step from here to the next stop.</summary>
    public Moment Leap(in Clock clock, int step)
    {
        double stop = timing.Steps is null ? timing.End : timing.NextStop(clock.Time);
        return new Moment(step, stop, stop - clock.Time) { Early = signals.EarlyAt(stop), IsAveraged = signals.HasEvents };
    }

    public bool IsReported(in Clock clock, Moment step) =>
        step.T == timing.NextStop(clock.Time) || (timing.Steps is null && step.T >= clock.SettledAt - Timing.Slack * step.Dt);

    /// <summary>How long the error of a step has to fade before anything is reported.</summary>
    public double TimeToReport(in Clock clock, Moment step) =>
        Math.Max(0, (timing.Steps is null ? clock.SettledAt : timing.NextStop(clock.Time)) - step.T);

    /// <summary>
    /// The error that one step may make, as a share of the range of u. Where errors fade, that at the end goes as its power 2/3.
    /// </summary>
    public double OwnAllowance => Math.Min(timing.Tolerance / 4, 20 * Math.Pow(timing.Tolerance, 1.5));

    /// <summary>
    /// The same where errors add up. A step gets a part of what is left of a budget that grows with time, or else what fades in it and its
    /// share by length. A corner in the course of u would never be passed by that alone.
    /// </summary>
    /// <param name="made">The share that earlier steps have left.</param>
    /// <param name="spent">The sum of the sizes of their errors, as far as those last.</param>
    public double SharedAllowance(Moment step, double made, double spent, double fading)
    {
        double span = Span(step), tolerance = timing.Tolerance;
        double budget = tolerance * (timing.Steps is null ? 0.5 + step.T / span : 0.75 + Math.Log(span / (40 * timing.Step)) / 4);
        double left = Math.Min(budget - made, Cancelling * budget - spent);
        double least = (timing.IsBounded ? LeastIfBounded : LeastAllowance) * OwnAllowance;
        return Math.Max(tolerance * (step.Dt / span / 2 + fading / 4), Math.Max(left / 4, least));
    }

    /// <summary>The time over which errors add up. With given steps it ignores the end, so that a run can be carried on.</summary>
    public double Span(Moment step) => timing.Steps is null ? timing.End : 4 * (step.T + 10 * timing.Step);

    /// <param name="ratio">The step's error over its allowance.</param>
    public static bool LeavesRoomToGrow(Moment step, double ratio) => ratio * Math.Pow(Growth, step.Order + 1) < 0.8;

    public static void Accept(ref Clock clock, Moment step, bool mayGrow)
    {
        clock.Wanted = mayGrow && clock.SmoothSteps != 0 && clock.Rest == 0 ? Math.Max(clock.Wanted, Growth * step.Dt) : Math.Min(clock.Wanted, 1.9 * step.Dt);
        clock.Rest = Math.Max(0, clock.Rest - 1);
    }

    /// <returns>False if no shorter step can be told apart from this one.</returns>
    public bool Reject(ref Clock clock, Moment step, double ratio)
    {
        double halvings = Math.Clamp(Math.Ceiling(Math.Log2(ratio) / (step.Order + 1)), 1, 3);
        clock.Wanted = step.Dt / Math.Pow(2, halvings);
        clock.Rest = clock.Age > 0 ? RestAfterRejection : 0;
        return clock.Wanted >= 10 * signals.Shortest;
    }

    private static bool IsNear(double size, double other, double time) => Math.Abs(size - other) <= Timing.Slack * size + 1e-15 * time;

    private double Target(double time)
    {
        double stop = timing.NextStop(time), jump = timing.IsAdaptive ? signals.NextJump(time) : stop;
        return jump < stop && !(signals.JumpsAt(stop) && signals.NextJump(jump) > stop) ? jump : stop;
    }
}
