using System.Numerics;

namespace SplitLsq.Parallel;

/// <summary>
/// How the entries of a distributed array are shared out. Each rank owns a run of global indices, and keeps copies
/// (ghosts) of some others. Locally the owned entries come first.
/// </summary>
internal sealed class IndexMap
{
    private readonly long[] firsts;
    private readonly long[] ghosts;

    /// <summary>Collective. A map without ghosts.</summary>
    public IndexMap(Communicator ranks, int owned)
    {
        firsts = [0, .. ranks.AllGather<long>([owned])];
        for (int rank = 0; rank < ranks.Size; rank++) firsts[rank + 1] += firsts[rank];
        (Ranks, Owned, First, ghosts) = (ranks, owned, firsts[ranks.Rank], []);
        ToGhosts = new ExchangePlan(ranks, [], []);
    }

    private IndexMap(IndexMap owners, long[] ghosts)
    {
        (Ranks, Owned, First, firsts, this.ghosts) = (owners.Ranks, owners.Owned, owners.First, owners.firsts, ghosts);
        List<int>[] remote = Ranks.Outbox<int>(), local = Ranks.Outbox<int>();
        for (int ghost = 0; ghost < ghosts.Length; ghost++)
        {
            int owner = OwnerOf(ghosts[ghost]);
            remote[owner].Add((int)(ghosts[ghost] - firsts[owner]));
            local[owner].Add(Owned + ghost);
        }

        ToGhosts = ExchangePlan.Pull(Ranks, remote, local);
    }

    public Communicator Ranks { get; }

    public int Owned { get; }

    /// <summary>Owned entries and ghosts.</summary>
    public int Local => Owned + ghosts.Length;

    /// <summary>The global index of local entry 0.</summary>
    public long First { get; }

    public long Global => firsts[^1];

    /// <summary>How many ranks own any entry.</summary>
    public int Holders => firsts.Distinct().Count() - 1;

    public ReadOnlySpan<long> Ghosts => ghosts;

    /// <summary>From owners to ghosts; reversed, it sums ghosts into their owners.</summary>
    public ExchangePlan ToGhosts { get; }

    /// <summary>Collective. The same owners, with these ghosts.</summary>
    public IndexMap WithGhosts(long[] globalIndices) => new(this, globalIndices);

    /// <summary>Where a rank's entries begin. For the rank after the last, that is where they all end.</summary>
    public long FirstOf(int rank) => firsts[rank];

    public long GlobalIndex(int local) => local < Owned ? First + local : ghosts[local - Owned];

    /// <summary>Collective. Overwrites the ghosts with their owners' values.</summary>
    public void Spread<T>(T[] values)
        where T : unmanaged, INumber<T> => new Exchanger<T>(ToGhosts).Run(values, values);

    public int OwnerOf(long global)
    {
        // The last rank that starts at or before the index: empty ranks share their start with the next.
        int low = 0, high = Ranks.Size;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (firsts[middle] <= global) low = middle;
            else high = middle;
        }

        return low;
    }
}
