using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>Numbers the children of cells without gaps, in the order of their parents' numbers, so on any partition alike.</summary>
internal static class ChildNumbers
{
    /// <summary>Collective. The numbers of the children of this rank's first cell, then of its second, and so on.</summary>
    /// <param name="counts">For each cell, how many children it has.</param>
    public static long[] Of(MeshPart part, int[] counts)
    {
        // Each rank adds up one run of the parents.
        var ranks = part.Ranks;
        long perRank = ranks.Sum((long)counts.Length) / ranks.Size + 1;
        var families = ranks.Outbox<Family>();
        for (int cell = 0; cell < counts.Length; cell++)
            families[part.CellIds[cell] / perRank].Add(new Family((int)(part.CellIds[cell] % perRank), counts[cell]));
        var heard = ranks.AllToAll(families);

        var starts = new long[perRank + 1];
        foreach (var family in heard.SelectMany(list => list)) starts[family.Entry + 1] = family.Count;
        for (int entry = 0; entry < perRank; entry++) starts[entry + 1] += starts[entry];
        long before = ranks.AllGather([starts[^1]]).Take(ranks.Rank).Sum();
        long[][] firsts = ranks.AllToAll(Array.ConvertAll(heard, list => Array.ConvertAll(list, family => before + starts[family.Entry])));

        var numbers = new long[counts.Sum()];
        var read = new int[ranks.Size];
        for (int cell = 0, placed = 0; cell < counts.Length; cell++)
        {
            long home = part.CellIds[cell] / perRank, first = firsts[home][read[home]++];
            for (int child = 0; child < counts[cell]; child++) numbers[placed++] = first + child;
        }

        return numbers;
    }

    private readonly record struct Family(int Entry, int Count);
}
