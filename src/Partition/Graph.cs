using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>What is partitioned: nodes that have neighbours, a place and, unless they are all alike, a weight.</summary>
internal sealed record Graph(int[] Starts, int[] Neighbours, int[]? Weights, Func<int, Triple> Centre)
{
    public int Count => Starts.Length - 1;

    /// <summary>The cells of a mesh, joined across their faces.</summary>
    public static Graph OfCells(Mesh mesh, FaceNeighbours? faces = null)
    {
        faces ??= new FaceNeighbours(mesh);
        int[] starts = new int[mesh.CellCount + 1], neighbours = new int[faces.Across.Length];
        for (int cell = 0, filled = 0; cell < mesh.CellCount; cell++)
        {
            foreach (int side in faces.Across.AsSpan(cell * faces.SidesPerCell, faces.SidesPerCell))
                if (side != FaceNeighbours.None) neighbours[filled++] = side / faces.SidesPerCell;
            starts[cell + 1] = filled;
        }

        return new Graph(starts, neighbours, null, mesh.Centre);
    }
}
