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
        if (ranks.Size == 1) return [data];
        int[] lengths = ranks.GatherJoined([data.Length]);
        T[] joined = ranks.GatherJoined(data);
        int end = 0;
        return Array.ConvertAll(lengths, length => joined[end..(end += length)]);
    }

    /// <summary>Returns the ranks' arrays, joined in order, on rank 0, and an empty one elsewhere. They go up a binomial tree.</summary>
    public static T[] GatherJoined<T>(this Communicator ranks, T[] data)
        where T : unmanaged
    {
        List<T[]> parts = [data];
        int reach = 1;
        for (; (ranks.Rank & reach) == 0 && reach < ranks.Size; reach *= 2)
            if (ranks.Rank + reach < ranks.Size) parts.Add(ranks.ReceiveArray<T>(ranks.Rank + reach));

        T[] joined = Concatenate([.. parts]);
        if (ranks.IsRoot) return joined;
        ranks.SendArray(joined, ranks.Rank - reach);
        return [];
    }

    /// <summary>Returns the ranks' arrays, joined in order, on every rank.</summary>
    public static T[] AllGather<T>(this Communicator ranks, T[] data)
        where T : unmanaged => ranks.Size == 1 ? data : ranks.Broadcast(ranks.GatherJoined(data));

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
        {
            mine[i] = reduction switch
            {
                Reduction.Sum => mine[i] + theirs[i],
                Reduction.Min => T.Min(mine[i], theirs[i]),
                _ => T.Max(mine[i], theirs[i]),
            };
        }
    }

    // One thread at a time talks to MPI, so one buffer serves every reduction without allocating.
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
