namespace SplitLsq.Parallel;

/// <summary>Collectives in which each rank has its own data for each other rank, and does not know who has data for it.</summary>
internal static class Exchanges
{
    // Up to here, relaying saves too few messages to pay for moving the data several times.
    private const int MostRanksWithoutRelays = 8;

    /// <summary>An empty list for each rank, to fill and exchange. Not collective.</summary>
    public static List<T>[] Outbox<T>(this Communicator ranks) => [.. Enumerable.Range(0, ranks.Size).Select(_ => new List<T>())];

    /// <summary>
    /// Sends <c>outgoing[r]</c> to rank r, and returns what each rank sent here. For a few partners: empty arrays cost nothing.
    /// </summary>
    public static T[][] Exchange<T>(this Communicator ranks, T[][] outgoing)
        where T : unmanaged
    {
        var incoming = EmptyArrays<T>(ranks);
        incoming[ranks.Rank] = outgoing[ranks.Rank];
        if (ranks.Size == 1) return incoming;

        var requests = new List<Request>();
        long unannounced = 0;
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            if (rank == ranks.Rank || outgoing[rank].Length == 0) continue;
            requests.Add(ranks.Send<int>(new[] { outgoing[rank].Length }, rank, Channel.Announcement));
            requests.Add(ranks.Send<T>(outgoing[rank], rank, Channel.Payload));
            unannounced++;
        }

        // It is over when the ranks have taken as many announcements as they sent, most often at the second count.
        // None is taken after the last count, so those of the next exchange are safe.
        using (ranks.Timeline.Measure(Activity.Reduction))
        {
            var length = new int[1];
            while (ranks.Sum(unannounced) != 0)
            {
                for (; ranks.Probe(Channel.Announcement) is int source; unannounced--)
                {
                    ranks.Wait(ranks.Receive<int>(length, source, Channel.Announcement));
                    incoming[source] = new T[length[0]];
                    requests.Add(ranks.Receive<T>(incoming[source], source, Channel.Payload));
                }
            }
        }

        foreach (var request in requests) ranks.Wait(request);
        return incoming;
    }

    public static T[][] Exchange<T>(this Communicator ranks, List<T>[] outgoing)
        where T : unmanaged => ranks.Exchange(Array.ConvertAll(outgoing, list => list.ToArray()));

    /// <summary>
    /// Like <see cref="Exchange{T}(Communicator, T[][])"/>, for data that go to most ranks. By Bruck's algorithm, each rank
    /// talks to log₂ P others, which pass the data on.
    /// </summary>
    public static T[][] AllToAll<T>(this Communicator ranks, T[][] outgoing)
        where T : unmanaged
    {
        int size = ranks.Size;
        if (size <= MostRanksWithoutRelays) return ranks.Exchange(outgoing);

        // An array is kept under the distance from its sender to its receiver, and moves once for each bit of that.
        T[][] held = [.. outgoing[ranks.Rank..], .. outgoing[..ranks.Rank]];
        for (int bit = 1; bit < size; bit *= 2)
        {
            int[] moving = [.. Enumerable.Range(0, size).Where(distance => (distance & bit) != 0 && held[distance].Length > 0)];
            var labels = ranks.Shift(Array.ConvertAll(moving, distance => new Label(distance, held[distance].Length)), bit);
            var joined = ranks.Shift(Collectives.Concatenate(Array.ConvertAll(moving, distance => held[distance])), bit);
            foreach (int distance in moving) held[distance] = [];
            int end = 0;
            foreach (var label in labels) held[label.Distance] = joined[end..(end += label.Length)];
        }

        return [.. Enumerable.Range(0, size).Select(source => held[(ranks.Rank - source + size) % size])];
    }

    public static T[][] AllToAll<T>(this Communicator ranks, List<T>[] outgoing)
        where T : unmanaged => ranks.AllToAll(Array.ConvertAll(outgoing, list => list.ToArray()));

    private static T[][] EmptyArrays<T>(Communicator ranks)
    {
        var arrays = new T[ranks.Size][];
        Array.Fill(arrays, []);
        return arrays;
    }

    // Sends to the rank so far ahead, and receives from the one so far behind.
    private static T[] Shift<T>(this Communicator ranks, T[] data, int distance)
        where T : unmanaged
    {
        int ahead = (ranks.Rank + distance) % ranks.Size;
        var length = ranks.Send<int>(new[] { data.Length }, ahead, Channel.Collective);
        var content = ranks.Send<T>(data, ahead, Channel.Collective);
        var received = ranks.ReceiveArray<T>((ranks.Rank - distance + ranks.Size) % ranks.Size);
        ranks.Wait(length);
        ranks.Wait(content);
        return received;
    }

    private readonly record struct Label(int Distance, int Length);
}
