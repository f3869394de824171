using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>Marks the longest edges of a mesh of tetrahedra, alike on all ranks and on faces that repeat each other.</summary>
internal static class FirstMarks
{
    /// <summary>Collective.</summary>
    public static TetrahedronMarks[] Of(MeshPart part, PeriodicFaces[] periods)
    {
        var mesh = part.Mesh;
        var ofImages = periods.Length == 0 ? [] : LengthsOfImages(part, periods);
        return [.. Enumerable.Range(0, mesh.CellCount).Select(cell => TetrahedronMarks.ByGreatest((a, b) =>
        {
            var edge = Edge.Between(mesh.VerticesOf(cell)[a], mesh.VerticesOf(cell)[b]);
            double own = Length(mesh, edge);
            return (ofImages.GetValueOrDefault(edge, own), own);
        }))];
    }

    // Measured a little askew, so that only parallel edges tie, and no cell has two of those. Rounding then decides nothing.
    private static double Length(Mesh mesh, Edge edge)
    {
        var way = mesh.Vertex(edge.High) - mesh.Vertex(edge.Low);
        return new Triple(1.00173 * way.X + 0.00061 * way.Y, 1.00089 * way.Y + 0.00037 * way.Z, way.Z + 0.00113 * way.X).Length;
    }

    // The images of an edge all take the length of the one that leads them.
    private static Dictionary<Edge, double> LengthsOfImages(MeshPart part, PeriodicFaces[] periods)
    {
        var mesh = part.Mesh;
        var basis = BendBasis.Of(CellShape.Tetrahedron);
        var middles = new CellNodes(part, NodeNumbering.Number(part, _ => basis.Nodes), _ => basis.Nodes);
        var leaders = new PeriodicNodes(periods, middles, isFixed: null).Leaders;
        HashSet<long> leading = [.. leaders.Values];
        var leaderOf = new Dictionary<Edge, long>();
        var own = new List<Measured>();
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            for (int node = 0; node < basis.Nodes.Length; node++)
            {
                var edge = Edge.Between(mesh.VerticesOf(cell)[basis.Corners[node][0]], mesh.VerticesOf(cell)[basis.Corners[node][1]]);
                long index = middles.GlobalIndex(cell, node);
                if (leaders.TryGetValue(index, out long leader)) leaderOf[edge] = leader;
                else if (leading.Contains(index) && leaderOf.TryAdd(edge, index)) own.Add(new Measured(index, Length(mesh, edge)));
            }
        }

        var lengths = new Dictionary<long, double>();
        foreach (var measured in part.Ranks.AllGather(own.ToArray())) lengths[measured.Index] = measured.Length;
        return leaderOf.ToDictionary(pair => pair.Key, pair => lengths[pair.Value]);
    }

    private readonly record struct Measured(long Index, double Length);
}
