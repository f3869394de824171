using System.Numerics;

namespace SplitLsq.Parallel;

internal enum Reduction
{
    Sum,
    Min,
    Max,
}

/// <summary>
/// Operations that every rank of a communicator must call, in the same order. They are made of plain messages because
/// MPICH's blocking collectives spin, which costs milliseconds when ranks share cores, and cannot be interrupted.
/// </summary>
internal static class Collectives
{
    public static void Barrier(this Communicator ranks) => ranks.Sum(0L);

    public static T Sum<T>(this Communicator ranks, T value)
        where T : unmanaged, INumber<T> => ranks.Reduce(value, Reduction.Sum);

    public static double Min(this Communicator ranks, double value) => ranks.Reduce(value, Reduction.Min);

    public static double Max(this Communicator ranks, double value) => ranks.Reduce(value, Reduction.Max);

    public static bool Any(this Communicator ranks, bool value) => ranks.Sum(value ? 1L : 0L) > 0;

    /// <summary>Combines the values of all ranks in place, by recursive doubling. Every rank gets the same bits.</summary>
    public static void AllReduce<T>(this Communicator ranks, Span<T> values, Reduction reduction)
        where T : unmanaged, INumber<T>
    {
        if (ranks.Size == 1) return;
        using var timing = ranks.Timeline.Measure(Activity.Reduction);
        var mine = Scratch<T>.Take(2 * values.Length)[..values.Length];
        var theirs = Scratch<T>.Take(2 * values.Length)[values.Length..];
        values.CopyTo(mine.Span);

        int core = 1 << BitOperations.Log2((uint)ranks.Size);
        if (ranks.Rank >= core)
        {
            ranks.SendNow<T>(mine, ranks.Rank - core);
            ranks.ReceiveNow(mine, ranks.Rank - core);
        }
        else
        {
            bool hasExtra = ranks.Rank + core < ranks.Size;
            if (hasExtra)
            {
                ranks.ReceiveNow(theirs, ranks.Rank + core);
                Combine(mine.Span, theirs.Span, reduction);
            }

            for (int bit = 1; bit < core; bit *= 2)
            {
                var incoming = ranks.Receive(theirs, ranks.Rank ^ bit, Channel.Collective);
                ranks.SendNow<T>(mine, ranks.Rank ^ bit);
                ranks.Wait(incoming);
                Combine(mine.Span, theirs.Span, reduction);
            }

            if (hasExtra) ranks.SendNow<T>(mine, ranks.Rank + core);
        }

        mine.Span.CopyTo(values);
    }

    /// <summary>Returns the root's array on every rank; the other ranks' arguments are ignored.</summary>
    public static T[] Broadcast<T>(this Communicator ranks, T[] data, int root = 0)
        where T : unmanaged
    {
        int place = (ranks.Rank - root + ranks.Size) % ranks.Size;
        int reach = place == 0 ? 1 : 2 << BitOperations.Log2((uint)place);
        if (place != 0) data = ranks.ReceiveArray<T>((place - reach / 2 + root) % ranks.Size);
        for (; place + reach < ranks.Size; reach *= 2) ranks.SendArray(data, (place + reach + root) % ranks.Size);
        return data;
    }

    /// <summary>Returns each rank's array on rank 0, and no arrays elsewhere.</summary>
    public static T[][] Gather<T>(this Communicator ranks, T[] data)
        where T : unmanaged
    {
        if (!ranks.IsRoot)
        {
            ranks.SendArray(data, 0);
            return [];
        }

        var all = new T[ranks.Size][];
        for (int rank = 0; rank < ranks.Size; rank++) all[rank] = rank == 0 ? data : ranks.ReceiveArray<T>(rank);
        return all;
    }

    /// <summary>Returns the ranks' arrays, joined in order, on every rank.</summary>
    public static T[] AllGather<T>(this Communicator ranks, T[] data)
        where T : unmanaged => ranks.Size == 1 ? data : ranks.Broadcast(Concatenate(ranks.Gather(data)));

    /// <summary>Sends <c>outgoing[r]</c> to rank r, and returns what each rank sent here. Empty arrays cost no message.</summary>
    public static T[][] Exchange<T>(this Communicator ranks, T[][] outgoing)
        where T : unmanaged
    {
        var incoming = new T[ranks.Size][];
        Array.Fill(incoming, []);
        incoming[ranks.Rank] = outgoing[ranks.Rank];
        if (ranks.Size == 1) return incoming;

        var senders = new long[ranks.Size];
        for (int rank = 0; rank < ranks.Size; rank++) senders[rank] = rank != ranks.Rank && outgoing[rank].Length > 0 ? 1 : 0;
        int[] targets = [.. Enumerable.Range(0, ranks.Size).Where(rank => senders[rank] > 0)];
        ranks.AllReduce(senders.AsSpan(), Reduction.Sum);

        var requests = new List<Request>();
        foreach (int rank in targets)
        {
            requests.Add(ranks.Send<int>(new[] { ranks.Rank, outgoing[rank].Length }, rank, Channel.Announcement));
            requests.Add(ranks.Send<T>(outgoing[rank], rank, Channel.Collective));
        }

        var announcement = new int[2];
        for (int i = 0; i < senders[ranks.Rank]; i++)
        {
            ranks.Wait(ranks.Receive<int>(announcement, ITransport.AnySource, Channel.Announcement));
            incoming[announcement[0]] = new T[announcement[1]];
            requests.Add(ranks.Receive<T>(incoming[announcement[0]], announcement[0], Channel.Collective));
        }

        foreach (var request in requests) ranks.Wait(request);
        return incoming;
    }

    public static T[][] Exchange<T>(this Communicator ranks, List<T>[] outgoing)
        where T : unmanaged => ranks.Exchange(Array.ConvertAll(outgoing, list => list.ToArray()));

    /// <summary>An empty list for each rank, to fill and <see cref="Exchange{T}(Communicator, List{T}[])"/>. Not collective.</summary>
    public static List<T>[] Outbox<T>(this Communicator ranks) => [.. Enumerable.Range(0, ranks.Size).Select(_ => new List<T>())];

    public static T[] Concatenate<T>(T[][] parts)
    {
        var joined = new T[parts.Sum(part => part.Length)];
        int filled = 0;
        foreach (var part in parts)
        {
            part.CopyTo(joined, filled);
            filled += part.Length;
        }

        return joined;
    }

    /// <summary>Not collective: pairs with <see cref="ReceiveArray"/> on the destination.</summary>
    public static void SendArray<T>(this Communicator ranks, T[] data, int destination)
        where T : unmanaged
    {
        ranks.SendNow<int>(new[] { data.Length }, destination);
        ranks.SendNow<T>(data, destination);
    }

    public static T[] ReceiveArray<T>(this Communicator ranks, int source)
        where T : unmanaged
    {
        var length = new int[1];
        ranks.ReceiveNow<int>(length, source);
        var data = new T[length[0]];
        ranks.ReceiveNow<T>(data, source);
        return data;
    }

    private static T Reduce<T>(this Communicator ranks, T value, Reduction reduction)
        where T : unmanaged, INumber<T>
    {
        ranks.AllReduce(new Span<T>(ref value), reduction);
        return value;
    }

    private static void SendNow<T>(this Communicator ranks, ReadOnlyMemory<T> data, int destination)
        where T : unmanaged => ranks.Wait(ranks.Send(data, destination, Channel.Collective));

    private static void ReceiveNow<T>(this Communicator ranks, Memory<T> data, int source)
        where T : unmanaged => ranks.Wait(ranks.Receive(data, source, Channel.Collective));

    private static void Combine<T>(Span<T> mine, ReadOnlySpan<T> theirs, Reduction reduction)
        where T : INumber<T>
    {
        for (int i = 0; i < mine.Length; i++)
            mine[i] = reduction switch { Reduction.Sum => mine[i] + theirs[i], Reduction.Min => T.Min(mine[i], theirs[i]), _ => T.Max(mine[i], theirs[i]) };
    }

    // One thread talks to MPI, so one buffer serves every reduction without allocating.
    private static class Scratch<T>
    {
        private static T[] buffer = [];

        public static Memory<T> Take(int length)
        {
            if (buffer.Length < length) buffer = new T[length];
            return buffer.AsMemory(0, length);
        }
    }
}
