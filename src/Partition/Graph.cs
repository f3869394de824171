using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>What is partitioned: nodes that have neighbours, a place and, unless they are all alike, a weight.</summary>
/// <param name="CutCosts">For each entry of <paramref name="Neighbours"/>, unless they are all alike.</param>
internal sealed record Graph(int[] Starts, int[] Neighbours, int[]? Weights, Func<int, Triple> Centre, int[]? CutCosts = null)
{
    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> NeighboursOf(int node) => Neighbours.AsSpan(Starts[node]..Starts[node + 1]);

    public int CutCost(int entry) => CutCosts?[entry] ?? 1;
}
