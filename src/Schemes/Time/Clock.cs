namespace SplitLsq.Schemes.Time;

/// <summary>Where a run stands in time, and all that the choice of its next step depends on. Checkpoints hold it, in this order.</summary>
internal record struct Clock
{
    public double Time;

    /// <summary>The sizes of the last step and of the one before it.</summary>
    public double Last, BeforeLast;

    /// <summary>The order of the last step's difference.</summary>
    public double Order;

    /// <summary>How many steps have been taken since the start, or since the data last jumped.</summary>
    public double Age;

    /// <summary>1 if the values on the boundary jumped in the first of those steps, so that u did too; otherwise 0.</summary>
    public double Shock;

    /// <summary>The size to try next; 0 before the first choice.</summary>
    public double Wanted;

    /// <summary>How many more steps must pass before one may grow.</summary>
    public double Rest;

    /// <summary>Until this time a sudden change is still settling, and chosen steps are not reported.</summary>
    public double SettledAt;

    /// <summary>The latest time at which the range of u has been previewed.</summary>
    public double PreviewedTo;

    /// <summary>How many of the last steps u has taken smoothly.</summary>
    public readonly double SmoothSteps => Age - Shock;

    public readonly Moment LastMoment(int step) => new(step, Time, Last) { Before = Order == 2 ? BeforeLast : 0 };

    public void Pass(Moment step)
    {
        Time = step.T;
        BeforeLast = Last;
        Last = step.Dt;
        Order = step.Order;
        Age++;
    }
}
