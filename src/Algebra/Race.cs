namespace SplitLsq.Algebra;

/// <summary>Has two ways to one result take turns for a while, and then keeps to the one that set the best time.</summary>
internal sealed class Race
{
    public const int Heats = 16;

    private readonly long[] best = [long.MaxValue, long.MaxValue];
    private int heat;

    public bool PicksSecond => heat < Heats ? heat % 2 == 1 : best[1] < best[0];

    /// <summary>Takes the time of the way that was picked.</summary>
    public void Record(long ticks)
    {
        if (heat == Heats) return;
        best[heat % 2] = Math.Min(best[heat % 2], ticks);
        heat++;
    }
}
