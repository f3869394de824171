using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>Cuts a set of nodes across its longest extent, again and again, into parts of equal weight.</summary>
internal static class CoordinateBisection
{
    public static int[] Split(Graph graph, int parts)
    {
        var assigned = new int[graph.Count];
        if (parts == 1) return assigned;
        int[] nodes = [.. Enumerable.Range(0, graph.Count)];
        var centres = Array.ConvertAll(nodes, node => graph.Centre(node));
        var keys = new double[graph.Count];
        Cut(0, graph.Count, 0, parts);
        return assigned;

        void Cut(int start, int end, int firstPart, int count)
        {
            if (count == 1 || end - start < 2)
            {
                foreach (int node in nodes.AsSpan(start..end)) assigned[node] = firstPart;
                return;
            }

            Triple lower = centres[nodes[start]], upper = lower;
            long total = 0;
            foreach (int node in nodes.AsSpan(start..end))
                (lower, upper, total) = (Triple.Min(lower, centres[node]), Triple.Max(upper, centres[node]), total + Weight(node));
            var size = upper - lower;
            int axis = size.X >= Math.Max(size.Y, size.Z) ? 0 : size.Y >= size.Z ? 1 : 2;
            for (int i = start; i < end; i++) keys[i] = centres[nodes[i]][axis];
            Array.Sort(keys, nodes, start, end - start);

            int middle = start, half = count / 2;
            for (long taken = 0; taken + 0.5 * Weight(nodes[middle]) <= (double)total * half / count;) taken += Weight(nodes[middle++]);
            Cut(start, middle, firstPart, half);
            Cut(middle, end, firstPart + half, count - half);
        }

        int Weight(int node) => graph.Weights?[node] ?? 1;
    }
}
