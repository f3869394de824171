using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>
/// The order in which the rows between ranks are eliminated. At stage s, each rank that is a multiple of 2^s takes over what is
/// left on the rank 2^(s−1) above it, and eliminates the rows that no rank outside that block touches. Stage 0 is a rank's interior.
/// </summary>
internal sealed class RankTree
{
    private const int StageShift = 56;

    /// <summary>Collective.</summary>
    public RankTree(DistributedMatrix matrix)
    {
        var map = matrix.Map;
        var ranks = map.Ranks;
        GhostOwners = Array.ConvertAll(map.Ghosts.ToArray(), map.OwnerOf);
        Stages = new int[map.Local];
        var touched = new bool[map.Ghosts.Length];
        for (int row = 0; row < map.Owned && touched.Length > 0; row++)
        {
            foreach (int column in matrix.Rows.ColumnsOf(row))
            {
                if (column < map.Owned) continue;
                int owner = GhostOwners[column - map.Owned];

                // An entry between two ranks is the business of the higher one.
                if (owner < ranks.Rank) touched[column - map.Owned] = true;
                else Stages[row] = Math.Max(Stages[row], 1 + int.Log2(owner ^ ranks.Rank));
            }
        }

        map.Spread(Stages);
        var outer = new List<int>();
        for (int index = 0; index < map.Local; index++)
            if (index < map.Owned ? Stages[index] > 0 : touched[index - map.Owned]) outer.Add(index);
        OuterIndices = [.. outer];
        OwnKeys = Array.ConvertAll(OuterIndices, index => (long)Stages[index] << StageShift | map.GlobalIndex(index));
        Array.Sort(OwnKeys, OuterIndices);

        long[] left = OwnKeys;
        var seen = new List<long>(left);
        for (int stage = 1, step = 1; step < ranks.Size; stage++, step *= 2)
        {
            if ((ranks.Rank & step) != 0)
            {
                ranks.SendArray(left, Parent = ranks.Rank - step);
                break;
            }

            if (ranks.Rank + step >= ranks.Size) continue;
            long[] theirs = ranks.ReceiveArray<long>(ranks.Rank + step), both = [.. left.Union(theirs).Order()];
            int pivots = both.Count(key => key >> StageShift == stage);
            Merges.Add(new Merge(ranks.Rank + step, theirs, both, pivots));
            seen.AddRange(theirs);
            left = both[pivots..];
        }

        AllKeys = [.. seen.Distinct().Order()];
    }

    public int[] GhostOwners { get; }

    /// <summary>For each local index.</summary>
    public int[] Stages { get; }

    /// <summary>The local indices that this rank touches but does not eliminate at stage 0, in the order of <see cref="OwnKeys"/>.</summary>
    public int[] OuterIndices { get; }

    /// <summary>A key names a row on every rank, and sorts in the order of elimination.</summary>
    public long[] OwnKeys { get; }

    /// <summary>All the keys that this rank ever sees.</summary>
    public long[] AllKeys { get; }

    public List<Merge> Merges { get; } = [];

    /// <summary>The rank that takes over what is left here after the last merge, or -1.</summary>
    public int Parent { get; } = -1;

    /// <param name="Pivots">How many of <paramref name="Keys"/>, from the first, are eliminated.</param>
    internal sealed record Merge(int Rank, long[] TheirKeys, long[] Keys, int Pivots);
}
