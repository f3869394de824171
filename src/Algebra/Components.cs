using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>Finds which unknowns are connected through cells, across all ranks.</summary>
internal static class Components
{
    /// <summary>Collective. For each local unknown, the least global index that it is connected to, or -1 if any of those is fixed.</summary>
    public static long[] Label(CellUnknowns unknowns, bool[] isFixed)
    {
        var map = unknowns.Map;
        int[] roots = Roots(unknowns);
        var labels = new long[map.Local];
        Array.Fill(labels, long.MaxValue);
        for (int row = 0; row < map.Local; row++) labels[roots[row]] = Math.Min(labels[roots[row]], isFixed[row] ? -1 : map.GlobalIndex(row));

        // Each route is an exchange of its own, since several ranks may tell of one unknown.
        var plan = map.ToGhosts;
        for (bool changed = true; changed; changed = map.Ranks.Any(changed))
        {
            changed = false;
            foreach ((var sends, var receives) in new[] { (plan.Sends, plan.Receives), (plan.Receives, plan.Sends) })
            {
                long[][] told = [.. Enumerable.Repeat<long[]>([], map.Ranks.Size)];
                foreach (var route in sends) told[route.Rank] = Array.ConvertAll(route.Indices, row => labels[roots[row]]);
                long[][] heard = map.Ranks.Exchange(told);
                foreach (var route in receives)
                {
                    foreach ((int row, long label) in route.Indices.Zip(heard[route.Rank]))
                    {
                        changed |= label < labels[roots[row]];
                        labels[roots[row]] = Math.Min(labels[roots[row]], label);
                    }
                }
            }
        }

        for (int row = 0; row < map.Local; row++) labels[row] = labels[roots[row]];
        return labels;
    }

    // Union–find, in which the lower index is always the root.
    private static int[] Roots(CellUnknowns unknowns)
    {
        int[] parents = [.. Enumerable.Range(0, unknowns.Map.Local)];
        int RootOf(int row)
        {
            while (parents[row] != row) row = parents[row] = parents[parents[row]];
            return row;
        }

        for (int cell = 0; cell < unknowns.Cells; cell++)
        {
            var rows = unknowns.Of(cell);
            int root = RootOf(rows[0]);
            for (int i = 1; i < rows.Length && rows[i] >= 0; i++)
            {
                int other = RootOf(rows[i]);
                parents[Math.Max(root, other)] = Math.Min(root, other);
                root = Math.Min(root, other);
            }
        }

        for (int row = 0; row < parents.Length; row++) parents[row] = parents[parents[row]];
        return parents;
    }
}
