using SplitLsq.Memory;

namespace SplitLsq.Partition;

/// <summary>Joins the nodes of a graph into small clusters: a node with all its neighbours, and some of theirs.</summary>
internal sealed class Clusters
{
    private const int None = -1;
    private const int DearCut = 8;

    private readonly Graph fine;
    private readonly int[] clusterOf;
    private readonly List<int> roots = [];

    /// <param name="fine">Its nodes have no weights.</param>
    public Clusters(Graph fine)
    {
        (this.fine, clusterOf) = (fine, Pages.Allocate<int>(fine.Count, clear: false));
        Array.Fill(clusterOf, None);
        for (int node = 0; node < fine.Count; node++)
            if (IsDearToCutOff(node)) TryRoot(node);
        for (int node = 0; node < fine.Count; node++) TryRoot(node);
        AdoptTheRest();
        Graph = Contract();
    }

    /// <summary>Has a node for each cluster, with the sums of its nodes and of their cut costs.</summary>
    public Graph Graph { get; }

    /// <summary>Gives each node the value of its cluster.</summary>
    public int[] ByNode(int[] ofCluster) => Array.ConvertAll(clusterOf, cluster => ofCluster[cluster]);

    private bool IsDearToCutOff(int node) => fine.CutCosts is { } costs && !costs.AsSpan(fine.Starts[node]..fine.Starts[node + 1]).ContainsAnyInRange(0, DearCut - 1);

    private void TryRoot(int node)
    {
        if (clusterOf[node] != None) return;
        var neighbours = fine.NeighboursOf(node);
        foreach (int other in neighbours)
            if (clusterOf[other] != None) return;
        foreach (int other in neighbours) clusterOf[other] = roots.Count;
        clusterOf[node] = roots.Count;
        roots.Add(node);
    }

    // A node that is left has a neighbour in a cluster, or it would be a root. It joins the one that is dearest to be cut from.
    private void AdoptTheRest()
    {
        int[] seeded = [.. clusterOf];
        for (int node = 0; node < fine.Count; node++)
        {
            for (int at = fine.Starts[node], dearest = 0; seeded[node] == None && at < fine.Starts[node + 1]; at++)
                if (seeded[fine.Neighbours[at]] != None && fine.CutCost(at) > dearest) (clusterOf[node], dearest) = (seeded[fine.Neighbours[at]], fine.CutCost(at));
        }
    }

    private Graph Contract()
    {
        int[] firstMember = new int[roots.Count], nextMember = Pages.Allocate<int>(fine.Count, clear: false), sizes = new int[roots.Count];
        Array.Fill(firstMember, None);
        for (int node = 0; node < fine.Count; node++)
        {
            int cluster = clusterOf[node];
            (nextMember[node], firstMember[cluster]) = (firstMember[cluster], node);
            sizes[cluster]++;
        }

        int[] starts = new int[roots.Count + 1], placeOf = new int[roots.Count];
        int[] neighbours = Pages.Allocate<int>(fine.Starts[^1], clear: false), costs = Pages.Allocate<int>(fine.Starts[^1]);
        Array.Fill(placeOf, None);
        for (int cluster = 0, filled = 0; cluster < roots.Count; starts[++cluster] = filled)
        {
            for (int node = firstMember[cluster]; node != None; node = nextMember[node])
            {
                for (int at = fine.Starts[node]; at < fine.Starts[node + 1]; at++)
                {
                    int other = clusterOf[fine.Neighbours[at]];
                    if (other == cluster) continue;
                    if (placeOf[other] < starts[cluster]) neighbours[placeOf[other] = filled++] = other;
                    costs[placeOf[other]] += fine.CutCost(at);
                }
            }
        }

        return new Graph(starts, neighbours, sizes, cluster => fine.Centre(roots[cluster]), costs);
    }
}
