using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>
/// Sorts the nodes on periodic faces into sets of images of each other. One of each set leads it, and the others follow: each
/// has its leader's value plus the jumps on the way there. A fixed node follows none, and leads if it can.
/// </summary>
internal sealed class PeriodicNodes
{
    private readonly Dictionary<long, List<Step>> steps = [];
    private readonly Dictionary<long, int[]> crossings = [];
    private readonly int pairCount;

    /// <summary>Collective.</summary>
    /// <param name="isFixed">Null if none is.</param>
    public PeriodicNodes(IReadOnlyList<PeriodicFaces> pairs, CellNodes nodes, bool[]? isFixed)
    {
        pairCount = pairs.Count;
        for (int pair = 0; pair < pairs.Count; pair++)
        {
            foreach ((long here, long there) in pairs[pair].PairNodes(nodes))
            {
                Join(there, new Step(here, pair, 1));
                Join(here, new Step(there, pair, -1));
            }
        }

        var map = nodes.Unknowns.Map;
        long[] ownFixed = [.. steps.Keys.Where(node => map.OwnerOf(node) == map.Ranks.Rank && isFixed?[node - map.First] == true)];
        HashSet<long> allFixed = [.. map.Ranks.AllGather(ownFixed)];
        foreach (long node in allFixed) crossings[node] = new int[pairCount];
        foreach (long node in allFixed.Order()) Lead(node, isFree: false);
        foreach (long node in steps.Keys.Order())
            if (crossings.TryAdd(node, new int[pairCount])) Lead(node, isFree: true);
    }

    /// <summary>By the global index of each node that follows.</summary>
    public Dictionary<long, long> Leaders { get; } = [];

    /// <summary>The ways from a free node back to itself, as <see cref="Crossings"/>. The jumps along each must add up to 0.</summary>
    public List<int[]> Loops { get; } = [];

    /// <summary>How often the way from its leader to a node takes the jump of each pair of sides.</summary>
    public int[] Crossings(long node) => crossings[node];

    private void Join(long node, Step step)
    {
        if (!steps.TryGetValue(node, out var known)) steps[node] = known = [];
        if (!known.Contains(step)) known.Add(step);
    }

    private void Lead(long leader, bool isFree)
    {
        var open = new Queue<long>([leader]);
        while (open.TryDequeue(out long node))
        {
            foreach (var step in steps[node])
            {
                int[] way = [.. crossings[node]];
                way[step.Pair] += step.Sign;
                if (crossings.TryAdd(step.To, way))
                {
                    Leaders[step.To] = leader;
                    open.Enqueue(step.To);
                }
                else if (isFree && !way.AsSpan().SequenceEqual(crossings[step.To]))
                {
                    int[] loop = [.. way.Zip(crossings[step.To], (a, b) => a - b)];
                    if (!Loops.Exists(known => known.AsSpan().SequenceEqual(loop))) Loops.Add(loop);
                }
            }
        }
    }

    private readonly record struct Step(long To, int Pair, int Sign);
}
