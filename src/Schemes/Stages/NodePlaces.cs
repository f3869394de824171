using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Stages;

/// <summary>Finds where in the body a field of nodal values is largest.</summary>
internal static class NodePlaces
{
    /// <summary>Collective. Of equal values, that at the first place by x, y and z wins, whatever the partition.</summary>
    /// <returns>The node is -1 on all ranks but one.</returns>
    public static (double Value, int Node, Triple Place) Largest(Domain domain, Space space, double[] values)
    {
        int degree = space.Shared is null ? domain.Problem.FluxIndex : domain.Problem.Degree;
        var nodes = domain.ForEachShape(shape => degree == 0 ? [ReferenceCell.Of(shape).Centre] : Lagrange.Nodes(shape, degree));
        double largest = domain.Ranks.Max(values.Where(value => !double.IsNaN(value)).DefaultIfEmpty(double.NegativeInfinity).Max());
        (int found, var best) = (-1, (X: double.MaxValue, Y: 0.0, Z: 0.0));
        for (int cell = 0; cell < domain.Mesh.CellCount; cell++)
        {
            Triple[] inCell = nodes[domain.Mesh.Shapes[cell]];
            for (int i = 0; i < inCell.Length; i++)
            {
                int node = space.Shared?.Indices[cell * space.Stride + i] ?? cell * space.Stride + i;
                if (values[node] != largest) continue;
                (double x, double y, double z) = domain.Mesh.PointAt(cell, inCell[i]);
                if ((x, y, z).CompareTo(best) < 0) (found, best) = (node, (x, y, z));
            }
        }

        var places = domain.Ranks.AllGather([new Triple(best.X, best.Y, best.Z)]);
        int winner = Enumerable.Range(0, places.Length).MinBy(rank => (places[rank].X, places[rank].Y, places[rank].Z));
        return (largest, winner == domain.Ranks.Rank ? found : -1, places[winner]);
    }
}
