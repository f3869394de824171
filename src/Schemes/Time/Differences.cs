namespace SplitLsq.Schemes.Time;

/// <summary>The weights of u − u₁, u₁ − u₂ and u₂ − u₃ in a divided difference.</summary>
internal readonly record struct Differences(double First, double Second = 0, double Third = 0)
{
    public static Differences operator *(double factor, Differences weights) =>
        new(factor * weights.First, factor * weights.Second, factor * weights.Third);

    /// <summary>u″/2, for steps of these sizes, the newest first.</summary>
    public static Differences Bend(double dt, double before) => 1 / (dt + before) * new Differences(1 / dt, -1 / before);

    /// <summary>u‴/6.</summary>
    public static Differences Twist(double dt, double before, double earlier)
    {
        Differences newer = Bend(dt, before), older = Bend(before, earlier);
        return 1 / (dt + before + earlier) * new Differences(newer.First, newer.Second - older.First, -older.Second);
    }
}
