using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>What is partitioned: nodes that have neighbours, a place and, unless they are all alike, a weight.</summary>
/// <param name="CutCosts">For each entry of <paramref name="Neighbours"/>, unless they are all alike.</param>
internal sealed record Graph(int[] Starts, int[] Neighbours, int[]? Weights, Func<int, Triple> Centre, int[]? CutCosts = null)
{
    private const int HighestCutCost = 32;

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

        return new Graph(starts, neighbours, null, mesh.Centre, mesh.Shapes is [CellShape.Tetrahedron, ..] ? CostsBesideFlatCells(mesh, starts, neighbours) : null);
    }

    // Multigrid must relax the faces of a flat tetrahedron together, which it can only do if they are all on one rank.
    private static int[] CostsBesideFlatCells(Mesh mesh, int[] starts, int[] neighbours)
    {
        var ofCell = new byte[mesh.CellCount];
        for (int cell = 0; cell < ofCell.Length; cell++)
        {
            double excess = mesh.Flatness(cell) - 1;
            ofCell[cell] = (byte)Math.Min(1.5 + 12 * excess * excess * excess, HighestCutCost);
        }

        var costs = new int[neighbours.Length];
        for (int cell = 0; cell < ofCell.Length; cell++)
            for (int at = starts[cell]; at < starts[cell + 1]; at++) costs[at] = ofCell[cell] + ofCell[neighbours[at]] - 1;
        return costs;
    }
}
