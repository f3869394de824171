namespace SplitLsq.Parallel;

/// <summary>A name that ranks can agree on without talking, such as the global numbers of a face's vertices.</summary>
internal readonly record struct GlobalKey(long First, long Second = 0, long Third = 0, long Fourth = 0)
{
    public override int GetHashCode() => (int)(Mix(Mix(Mix(Mix(0, First), Second), Third), Fourth) >> 33);

    // The runtime's own hash is seeded differently in each process, and ranks must agree.
    private static ulong Mix(ulong hash, long value) => ((hash >> 29) ^ hash ^ (ulong)value) * 0x9E3779B97F4A7C15;
}

/// <summary>One entry of one rank's local array.</summary>
internal readonly record struct RemoteIndex(int Rank, int Index)
{
    public static RemoteIndex None => new(-1, -1);
}

/// <summary>Lets ranks find who else holds a key, with no rank ever seeing more than its share of the keys.</summary>
internal static class Rendezvous
{
    /// <summary>
    /// Collective. Each key comes with the holder's own index for it. Returns, for each key, the lowest other rank that
    /// holds it too, with that rank's index, or <see cref="RemoteIndex.None"/>.
    /// </summary>
    public static RemoteIndex[] FindPartners(Communicator ranks, ReadOnlySpan<GlobalKey> keys, ReadOnlySpan<int> indices)
    {
        var claims = ranks.Outbox<Claim>();
        for (int i = 0; i < keys.Length; i++) claims[keys[i].GetHashCode() % ranks.Size].Add(new Claim(keys[i], indices[i]));
        var received = ranks.AllToAll(claims);

        var answers = Array.ConvertAll(received, list => new RemoteIndex[list.Length]);
        var firstClaims = new Dictionary<GlobalKey, RemoteIndex>();
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            for (int i = 0; i < received[rank].Length; i++)
            {
                answers[rank][i] = RemoteIndex.None;
                if (firstClaims.TryAdd(received[rank][i].Key, new RemoteIndex(rank, i))) continue;
                var first = firstClaims[received[rank][i].Key];
                answers[rank][i] = first with { Index = received[first.Rank][first.Index].Index };
                if (answers[first.Rank][first.Index].Rank < 0)
                    answers[first.Rank][first.Index] = new RemoteIndex(rank, received[rank][i].Index);
            }
        }

        var replies = ranks.AllToAll(answers);
        var read = new int[ranks.Size];
        var partners = new RemoteIndex[keys.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            int home = keys[i].GetHashCode() % ranks.Size;
            partners[i] = replies[home][read[home]++];
        }

        return partners;
    }

    private readonly record struct Claim(GlobalKey Key, int Index);
}
