using SplitLsq.Meshes;
using SplitLsq.Platform;

namespace SplitLsq.Partition;

/// <summary>Shares out cells by METIS, or by coordinate bisection where METIS is not installed.</summary>
internal static class Partitioner
{
    // With fewer nodes to a part than this, METIS leaves parts empty, and says so on standard output.
    private const int FewestNodesPerPart = 8;

    // Smaller parts could not be balanced as well with whole clusters.
    private const int FewestCellsPerPartToCluster = 1000;

    private static readonly Lazy<Metis?> Library = new(Metis.TryLoad);

    public static string Name => Library.Value is null ? "bisection" : "metis";

    public static string Description => Library.Value is { } metis
        ? $"{metis.File}, with {metis.IndexBits}-bit indices"
        : $"not found (tried {string.Join(", ", Metis.Names)}); meshes are cut by coordinate bisection";

    /// <summary>How to get METIS; null if it is here.</summary>
    public static string? Advice => Library.Value is not null
        ? null
        : $"For better partitions, install METIS 5 ({Host.Current.Software.HowToGetMetis}), or name its file in {Metis.Override}.";

    /// <summary>The part of each cell. Parts may be empty.</summary>
    public static int[] Split(Mesh mesh, int parts, FaceNeighbours neighbours)
    {
        if (parts == 1) return new int[mesh.CellCount];
        var cells = new CellGraph(mesh, neighbours);

        // Clusters of other cells than simplices lie askew to the grid, and would lengthen the cuts by up to a third.
        bool suitsClusters = mesh.CellCount >= (long)FewestCellsPerPartToCluster * parts && mesh.Stride == mesh.Dimension + 1;
        return cells.ByCell(suitsClusters && Library.Value is not null ? SplitInClusters(cells.Graph, parts) : Split(cells.Graph, parts));
    }

    public static int[] Split(Graph graph, int parts) =>
        parts > 1 && graph.Count >= (long)FewestNodesPerPart * parts && Library.Value is { } metis
            ? metis.Split(graph, parts)
            : CoordinateBisection.Split(graph, parts);

    // The other ranks wait for this. It takes a third of the time that METIS does on the cells, and its cuts are as short.
    private static int[] SplitInClusters(Graph graph, int parts)
    {
        var clusters = new Clusters(graph);
        int[] partOf = clusters.ByNode(Split(clusters.Graph, parts));
        CutSmoothing.Run(graph, partOf, parts);
        return partOf;
    }
}

/// <summary>How good a partition is.</summary>
/// <param name="Imbalance">The largest part over the mean one.</param>
/// <param name="Cut">The faces between cells of different parts.</param>
internal readonly record struct PartitionQuality(double Imbalance, long Cut)
{
    public static PartitionQuality Of(FaceNeighbours faces, int[] parts, int count)
    {
        var sizes = new Dictionary<int, int>();
        long cut = 0;
        for (int cell = 0; cell < parts.Length; cell++)
        {
            sizes[parts[cell]] = sizes.GetValueOrDefault(parts[cell]) + 1;
            foreach (int side in faces.Across.AsSpan(cell * faces.SidesPerCell, faces.SidesPerCell))
                cut += side != FaceNeighbours.None && parts[side / faces.SidesPerCell] < parts[cell] ? 1 : 0;
        }

        return new PartitionQuality((double)sizes.Values.Max() * count / parts.Length, cut);
    }
}
