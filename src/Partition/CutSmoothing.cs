namespace SplitLsq.Partition;

/// <summary>Shortens the cuts of a partition by moving single nodes across them.</summary>
internal static class CutSmoothing
{
    private const int Passes = 4;

    // Times the mean. No part grows beyond this, or beyond the largest that there was.
    private const double Slack = 1.002;

    /// <param name="graph">Its nodes have no weights.</param>
    public static void Run(Graph graph, int[] partOf, int parts)
    {
        var sizes = new int[parts];
        foreach (int part in partOf) sizes[part]++;
        int largest = Math.Max((int)(Slack * graph.Count / parts), sizes.Max());
        int[] candidates = [.. Enumerable.Range(0, graph.Count).Where(IsAtCut)];
        for (int pass = 0; pass < Passes; pass++)
        {
            var nearMoves = new HashSet<int>();
            foreach (int node in candidates)
            {
                if (!TryMove(node)) continue;
                nearMoves.Add(node);
                foreach (int other in graph.NeighboursOf(node)) nearMoves.Add(other);
            }

            candidates = [.. nearMoves.Order()];
        }

        bool IsAtCut(int node)
        {
            foreach (int other in graph.NeighboursOf(node))
                if (partOf[other] != partOf[node]) return true;
            return false;
        }

        // A move that gains nothing is made too, as it may open the way for one that does.
        bool TryMove(int node)
        {
            int own = partOf[node], best = own, strongest = Bond(node, own);
            foreach (int other in graph.NeighboursOf(node))
            {
                int part = partOf[other];
                if (part != own && sizes[part] < largest && Bond(node, part) is int bond && bond >= strongest) (best, strongest) = (part, bond);
            }

            sizes[own]--;
            sizes[partOf[node] = best]++;
            return best != own;
        }

        int Bond(int node, int part)
        {
            int sum = 0;
            for (int at = graph.Starts[node]; at < graph.Starts[node + 1]; at++) sum += partOf[graph.Neighbours[at]] == part ? graph.CutCost(at) : 0;
            return sum;
        }
    }
}
