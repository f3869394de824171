using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>Finds the vertices at which the solution seems to be singular: all their cells have far larger errors than the next ones.</summary>
internal static class SingularCorners
{
    /// <summary>Collective. For each cell, its corner at such a vertex, or -1.</summary>
    /// <param name="heights">For each cell, the logarithm of its error. Whole numbers add up alike on any partition.</param>
    /// <param name="lead">By how much their mean round that vertex must pass the mean round each other corner.</param>
    public static int[] Find(MeshPart part, int[] heights, int lead)
    {
        var vertices = NodeNumbering.Number(part, shape => ReferenceCell.Of(shape).Corners());
        long[] sums = new long[vertices.Map.Local], counts = new long[vertices.Map.Local];
        for (int cell = 0; cell < heights.Length; cell++)
        {
            foreach (int vertex in vertices.Of(cell))
            {
                sums[vertex] += heights[cell];
                counts[vertex]++;
            }
        }

        foreach (long[] values in new[] { sums, counts })
        {
            new Exchanger<long>(vertices.Map.ToGhosts.Reversed).Run(values, values, add: true);
            vertices.Map.Spread(values);
        }

        var found = new int[heights.Length];
        for (int cell = 0; cell < found.Length; cell++)
        {
            double highest = double.MinValue, next = double.MinValue;
            var corners = vertices.Of(cell);
            for (int corner = 0; corner < corners.Length; corner++)
            {
                double mean = (double)sums[corners[corner]] / counts[corners[corner]];
                if (mean > highest) found[cell] = corner;
                next = Math.Max(next, Math.Min(highest, mean));
                highest = Math.Max(highest, mean);
            }

            if (highest < next + lead) found[cell] = -1;
        }

        return found;
    }
}
