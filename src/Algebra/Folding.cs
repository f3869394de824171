using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Turns the unknowns of a space into those of its system, where the two differ. An unknown may follow a leader, as that one's
/// value plus an offset, and links may couple unknowns that share no cell. Either may reach to any rank.
/// </summary>
internal sealed class Folding
{
    private readonly IndexMap outer;
    private readonly int[] innerOf;
    private readonly bool[] follows;
    private readonly List<(int Row, int Follower, double Value)> lifts = [];
    private readonly Exchanger<double> toGhosts;
    private int[] room = [];

    /// <summary>Collective.</summary>
    /// <param name="leaders">By global index, and the same on every rank. No leader follows.</param>
    /// <param name="links">This rank's, by global index.</param>
    public Folding(CellUnknowns unknowns, IReadOnlyDictionary<long, long> leaders, long[][] links)
    {
        outer = unknowns.Map;
        List<long> globals = [.. Enumerable.Range(0, outer.Local).Select(outer.GlobalIndex)];
        var ghosts = Enumerable.Range(outer.Owned, outer.Ghosts.Length).ToDictionary(outer.GlobalIndex);
        int Local(long global)
        {
            if (outer.OwnerOf(global) == outer.Ranks.Rank) return (int)(global - outer.First);
            if (ghosts.TryAdd(global, globals.Count)) globals.Add(global);
            return ghosts[global];
        }

        Links = Array.ConvertAll(links, link => Array.ConvertAll(link, Local));
        follows = [.. globals.Select(leaders.ContainsKey)];
        Followers = [.. Enumerable.Range(0, globals.Count).Where(index => follows[index]).Select(index => (index, globals[index]))];
        Offsets = new double[globals.Count];

        // The others keep their order, and so their owners.
        long[] gone = [.. leaders.Keys.Order()];
        var collector = new GhostCollector(new IndexMap(outer.Ranks, follows.AsSpan(0, outer.Owned).Count(false)));
        innerOf = [.. globals.Select(global => leaders.GetValueOrDefault(global, global))
            .Select(kept => collector.LocalIndex(kept - ~Array.BinarySearch(gone, kept)))];
        Inner = unknowns with { Map = collector.Finish(), Indices = Array.ConvertAll(unknowns.Indices, i => i < 0 ? -1 : innerOf[i]) };
        toGhosts = new Exchanger<double>(Inner.Map.ToGhosts);
    }

    /// <summary>The cells' unknowns in the system.</summary>
    public CellUnknowns Inner { get; }

    /// <summary>The space's local unknowns.</summary>
    public int OuterCount => outer.Local;

    /// <summary>By the space's local indices, which go on past its ghosts for unknowns that only a link reaches.</summary>
    public int[][] Links { get; }

    public (int Local, long Global)[] Followers { get; }

    /// <summary>What each unknown has more than its leader. It may change between solves.</summary>
    public double[] Offsets { get; }

    /// <summary>The index in the system of one of the space's local unknowns.</summary>
    public int InnerOf(int local) => innerOf[local];

    /// <summary><see cref="Inner"/>, with each link as one more cell.</summary>
    public CellUnknowns Graph()
    {
        if (Links.Length == 0) return Inner;
        int stride = Math.Max(Inner.Stride, Links.Max(link => link.Length));
        var indices = new int[(Inner.Cells + Links.Length) * stride];
        Array.Fill(indices, -1);
        for (int cell = 0; cell < Inner.Cells; cell++) Inner.Of(cell).CopyTo(indices.AsSpan(cell * stride));
        for (int link = 0; link < Links.Length; link++)
            for (int i = 0; i < Links[link].Length; i++) indices[(Inner.Cells + link) * stride + i] = innerOf[Links[link][i]];
        return new CellUnknowns(Inner.Map, indices, stride);
    }

    /// <summary>Collective.</summary>
    public bool[] Restrict(bool[] flags)
    {
        var inner = new double[Inner.Map.Local];
        Restrict(Array.ConvertAll(flags, flag => flag ? 1.0 : 0), inner);
        return Array.ConvertAll(inner, flag => flag > 0);
    }

    /// <summary>Collective. Gives each unknown that follows the flag of its leader.</summary>
    public bool[] WithFollowers(bool[] flags)
    {
        bool[] inner = Restrict(flags);
        return Array.ConvertAll(innerOf[..outer.Local], index => inner[index]);
    }

    /// <summary>Collective. Replaces each share by the sum over all ranks, and over a leader and all that follow it.</summary>
    public void SumEverywhere(double[] shares)
    {
        var sums = new double[Inner.Map.Local];
        Sum(shares, sums);
        new Exchanger<double>(Inner.Map.ToGhosts.Reversed).Run(sums, sums, add: true);
        toGhosts.Run(sums, sums);
        Extend(sums, shares, withOffsets: false);
    }

    /// <summary>Collective. Takes the values of the unknowns that follow none.</summary>
    public void Restrict(double[] values, double[] inner)
    {
        for (int index = 0; index < outer.Owned; index++)
            if (!follows[index]) inner[innerOf[index]] = values[index];
        toGhosts.Run(inner, inner);
    }

    public void Extend(double[] inner, double[] values, bool withOffsets)
    {
        for (int index = 0; index < outer.Local; index++) values[index] = inner[innerOf[index]] + (withOffsets ? Offsets[index] : 0);
    }

    /// <summary>Sums this rank's shares of loads or of row sums.</summary>
    public void Sum(double[] shares, double[] inner)
    {
        Array.Clear(inner);
        for (int index = 0; index < outer.Local; index++) inner[innerOf[index]] += shares[index];
    }

    public void BeginMatrix() => lifts.Clear();

    /// <summary>Returns a block's indices in the system, and keeps its columns of followers for <see cref="Lift"/>.</summary>
    /// <param name="block">By rows, with <paramref name="step"/> between its entries. A symmetric one has its lower triangle alone.</param>
    public ReadOnlySpan<int> Take(ReadOnlySpan<int> indices, ReadOnlySpan<double> block, int step, bool isSymmetric)
    {
        if (room.Length < indices.Length) room = new int[indices.Length];
        for (int i = 0; i < indices.Length; i++) room[i] = innerOf[indices[i]];
        for (int j = 0; j < indices.Length; j++)
        {
            for (int i = 0; follows[indices[j]] && i < indices.Length; i++)
            {
                int last = Math.Max(i, j), entry = isSymmetric ? last * (last + 1) / 2 + Math.Min(i, j) : i * indices.Length + j;
                lifts.Add((room[i], indices[j], block[entry * step]));
            }
        }

        return room.AsSpan(0, indices.Length);
    }

    /// <summary>Writes this rank's share of what the offsets add to the right-hand side.</summary>
    public void Lift(double[] innerLoad)
    {
        Array.Clear(innerLoad);
        foreach ((int row, int follower, double value) in lifts) innerLoad[row] -= value * Offsets[follower];
    }
}
