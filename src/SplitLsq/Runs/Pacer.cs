using SplitLsq.Parallel;

namespace SplitLsq.Runs;

/// <summary>What a rank wants after a step. The ranks follow the highest wish of any.</summary>
internal enum Wish
{
    GoOn,
    Checkpoint,
    Stop,
}

/// <summary>Watches the clock, the step count and the stop request for one rank.</summary>
internal sealed class Pacer(RunOptions options, Timeline clock, bool checkpointsByClock)
{
    private const double CheckpointSeconds = 600;

    // What is worked ahead makes the present step longer. Its blocks, the next step and the checkpoint must fit after it.
    private const double StepsToLand = 6;

    private int steps;
    private double lastAsked = clock.Now;
    private double lastCheckpoint = clock.Now;
    private double longestStep;

    /// <summary>Asked once before each step, since the wish travels with that step's reduction.</summary>
    public Wish BeforeStep()
    {
        double now = clock.Now;
        (longestStep, lastAsked) = (Math.Max(longestStep, now - lastAsked), now);

        // Going on commits to this step and the next, and the checkpoint must fit after them.
        bool outOfTime = now + 3 * longestStep >= options.WallTime?.TotalSeconds;
        if (++steps >= options.StopAfter || outOfTime || options.Stop.IsCancellationRequested) return Wish.Stop;
        return checkpointsByClock && now - lastCheckpoint >= CheckpointSeconds ? Wish.Checkpoint : Wish.GoOn;
    }

    /// <summary>Whether it is worth working on the step so many after the present one.</summary>
    public bool MayLead(int ahead) =>
        !(steps + ahead > options.StopAfter) && !options.Stop.IsCancellationRequested
        && !(lastAsked + StepsToLand * Math.Max(longestStep, clock.Now - lastAsked) >= options.WallTime?.TotalSeconds);

    public void Checkpointed() => lastCheckpoint = clock.Now;
}
