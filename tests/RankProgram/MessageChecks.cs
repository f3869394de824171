using SplitLsq.Parallel;
using static SplitLsq.RankProgram.Requirement;

namespace SplitLsq.RankProgram;

/// <summary>The collectives deliver what each rank can work out for itself, and none makes a rank talk to all the others.</summary>
internal sealed class MessageChecks(Communicator world)
{
    private int Doublings => (int)Math.Ceiling(Math.Log2(world.Size));

    private IEnumerable<int> Ranks => Enumerable.Range(0, world.Size);

    public void Gathers()
    {
        long before = world.Timeline.BytesSent;
        int[] joined = world.GatherJoined(Parcel(world.Rank, 0));
        long sent = (world.Timeline.BytesSent - before) / sizeof(int);
        if (world.Rank == 2) Require(sent == 1 + Parcel(2, 0).Length + Parcel(3, 0).Length, "rank 2 passes on the array of rank 3");

        int[] all = [.. Ranks.SelectMany(rank => Parcel(rank, 0))];
        Require(joined.SequenceEqual(world.IsRoot ? all : []), "rank 0 has the arrays in order");
        Require(world.AllGather(Parcel(world.Rank, 0)).SequenceEqual(all), "every rank has the arrays in order");
        int[][] apart = world.Gather(Parcel(world.Rank, 0));
        Require(world.IsRoot ? Ranks.All(rank => apart[rank].SequenceEqual(Parcel(rank, 0))) : apart.Length == 0, "the arrays stay apart");
    }

    // One after another with no barrier, and in groups that do not start at rank 0, so that a message could stray.
    public void Exchanges()
    {
        int half = world.Size / 2;
        var group = world.Subgroup(0, half) ?? world.Subgroup(half, world.Size - half)!;
        for (int turn = 0; turn < 20; turn++)
        {
            var ranks = turn % 3 == 0 ? group : world;
            int[] Between(int from, int to) => (from + 2 * to + turn) % 4 == 0 ? [turn, .. Parcel(from, to)] : [];
            int[][] incoming = ranks.Exchange([.. Enumerable.Range(0, ranks.Size).Select(to => Between(ranks.Rank, to))]);
            Require(Enumerable.Range(0, ranks.Size).All(from => incoming[from].SequenceEqual(Between(from, ranks.Rank))), "an exchange");
        }

        long before = world.Timeline.BytesSent;
        world.Exchange(world.Outbox<int>());
        Require(world.Timeline.BytesSent - before <= sizeof(long) * Doublings, "an empty exchange reduces one number");
    }

    public void AllToAll()
    {
        int[][] incoming = world.AllToAll([.. Ranks.Select(to => Parcel(world.Rank, to))]);
        Require(Ranks.All(from => incoming[from].SequenceEqual(Parcel(from, world.Rank))), "an all-to-all");
    }

    // The ranks form a ring, and each shares many keys with the next.
    public void Partners()
    {
        const int Shared = 200;
        int next = (world.Rank + 1) % world.Size;
        int previous = (world.Rank + world.Size - 1) % world.Size;
        int[] indices = [.. Enumerable.Range(0, 2 * Shared)];
        var keys = Array.ConvertAll(indices, i => new GlobalKey(i < Shared ? world.Rank : previous, i % Shared));

        long before = world.Timeline.MessagesSent;
        var partners = Rendezvous.FindPartners(world, keys, indices);

        RemoteIndex Expected(int i) => i < Shared ? new(next, i + Shared) : new(previous, i - Shared);
        Require(partners.SequenceEqual(indices.Select(Expected)), "each key finds its other holder");
        if (world.Size > 8) Require(world.Timeline.MessagesSent - before <= 8 * Doublings, "each way takes four messages a doubling");
    }

    /// <summary>Returns null if the ranks agree on the lowest that failed, whether one fails in an exchange or most do.</summary>
    public Failure? Alarms()
    {
        foreach (int lowest in new[] { world.Size - 1, 1 })
        {
            var agreed = world.Together(
                () =>
                {
                    Require(world.Rank < lowest, $"{world.Rank}");
                    world.Exchange([.. Ranks.Select(_ => new long[100_000])]);
                },
                exception => new Failure(3, exception.Message));
            if (agreed != new Failure(3, $"Not met: {lowest}")) return new Failure(1, $"The ranks agreed on {agreed}.");
        }

        return null;
    }

    // Pages that are never written take no memory, so only the receiver needs 2 GiB.
    public void LongArray()
    {
        const int Length = (1 << 28) + 1000;
        int[] marks = [0, (1 << 27) - 1, 1 << 27, 1 << 28, Length - 1];
        if (world.IsRoot)
        {
            var numbers = new long[Length];
            foreach (int mark in marks) numbers[mark] = mark + 1;
            world.SendArray(numbers, 1);
            return;
        }

        long[] received = world.ReceiveArray<long>(0);
        Require(received.Length == Length && marks.All(mark => received[mark] == mark + 1), "an array of more than 2 GiB arrives whole");
    }

    // Some are empty.
    private static int[] Parcel(int from, int to) => [.. Enumerable.Range(1000 * from + 10 * to, (from + 3 * to) % 5)];
}
