using System.Diagnostics;

namespace SplitLsq.Parallel;

/// <summary>How quickly messages pass between the first rank and the last, which are on different nodes if any are.</summary>
internal readonly record struct LinkSpeed(double LatencySeconds, double BytesPerSecond)
{
    private const int Trips = 200;

    // About the size of a large halo.
    private const int LongMessage = 1 << 18;

    /// <summary>Collective over two ranks or more. Rank 0 gets the result.</summary>
    public static LinkSpeed Measure(Communicator ranks) => new(OneWaySeconds(ranks, sizeof(double)), LongMessage / OneWaySeconds(ranks, LongMessage));

    private static double OneWaySeconds(Communicator ranks, int bytes)
    {
        int last = ranks.Size - 1;
        var message = new byte[bytes];
        var seconds = new double[Trips];
        for (int trip = 0; trip < Trips && (ranks.IsRoot || ranks.Rank == last); trip++)
        {
            long started = Stopwatch.GetTimestamp();
            if (ranks.IsRoot) ranks.Wait(ranks.Send<byte>(message, last, Channel.Plan));
            ranks.Wait(ranks.Receive<byte>(message, last - ranks.Rank, Channel.Plan));
            if (!ranks.IsRoot) ranks.Wait(ranks.Send<byte>(message, 0, Channel.Plan));
            seconds[trip] = Stopwatch.GetElapsedTime(started).TotalSeconds / 2;
        }

        Array.Sort(seconds);
        return seconds[Trips / 2];
    }
}
