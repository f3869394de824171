using System.Diagnostics;

namespace SplitLsq.Parallel;

/// <summary>What a rank spends time on. The first four are phases of work; the rest are communication, inside or between them.</summary>
internal enum Activity
{
    Setup,
    SolveU,
    SolveFlux,
    Output,

    /// <summary>Moving fields between the two groups.</summary>
    Transfer,

    /// <summary>Waiting for the other group.</summary>
    Idle,
    Halo,
    Reduction,
}

/// <summary>A stretch of one activity, in seconds since <see cref="Timeline.Restart"/>.</summary>
internal readonly record struct Interval(Activity Activity, double Start, double End);

/// <summary>
/// One rank's clock. A phase's time includes the communication inside it. Communication inside other communication
/// counts as the outer kind, so the four kinds never overlap.
/// </summary>
/// <param name="ranks">Of the job. Rank 0 gathers the intervals of all, so they share one allowance.</param>
internal sealed class Timeline(int ranks)
{
    private const int Activities = (int)Activity.Reduction + 1;
    private const int OverviewLength = 2_000;
    private const int LongestTrace = 1_000_000;
    private const int ShortestTrace = 100;
    private const int IntervalsOfAllRanks = 2_000_000;

    private readonly int room = Math.Clamp(IntervalsOfAllRanks / ranks, ShortestTrace, LongestTrace);
    private readonly double[] seconds = new double[Activities];
    private readonly long[] counts = new long[Activities];
    private readonly List<Interval> intervals = [];
    private long origin = Stopwatch.GetTimestamp();
    private bool tracing;
    private bool communicating;

    public double Now => Stopwatch.GetElapsedTime(origin).TotalSeconds;

    /// <summary>The first intervals, in the order in which they ended. Halos and reductions are there only when tracing.</summary>
    public IReadOnlyList<Interval> Intervals => intervals;

    public long MessagesSent { get; private set; }

    public long BytesSent { get; private set; }

    public double Seconds(Activity activity) => seconds[(int)activity];

    public long Count(Activity activity) => counts[(int)activity];

    /// <summary>Forgets the past. Called right after a barrier, it gives all ranks the same zero.</summary>
    public void Restart(bool trace)
    {
        Array.Clear(seconds);
        Array.Clear(counts);
        intervals.Clear();
        (MessagesSent, BytesSent, tracing, origin) = (0, 0, trace, Stopwatch.GetTimestamp());
    }

    /// <summary>Times an activity until the result is disposed.</summary>
    public Scope Measure(Activity activity)
    {
        if (activity >= Activity.Transfer)
        {
            if (communicating) return default;
            communicating = true;
        }

        return new Scope(this, activity, Now);
    }

    public void CountMessage(long bytes) => (MessagesSent, BytesSent) = (MessagesSent + 1, BytesSent + bytes);

    private void Close(Activity activity, double start)
    {
        double end = Now;
        seconds[(int)activity] += end - start;
        counts[(int)activity]++;
        if (activity >= Activity.Transfer) communicating = false;
        if (intervals.Count < room && (tracing || (activity < Activity.Halo && intervals.Count < OverviewLength)))
            intervals.Add(new Interval(activity, start, end));
    }

    public readonly struct Scope(Timeline? timeline, Activity activity, double start) : IDisposable
    {
        public void Dispose() => timeline?.Close(activity, start);
    }
}
