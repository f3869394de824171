using SplitLsq.Memory;
using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>
/// The cells of a mesh, joined across their faces. They are numbered breadth first, as METIS takes far longer on the scattered
/// order in which Gmsh writes them.
/// </summary>
internal sealed class CellGraph
{
    private const int HighestCutCost = 32;

    private readonly int[] cellOfNode;

    public CellGraph(Mesh mesh, FaceNeighbours faces)
    {
        int[] starts = Pages.Allocate<int>(mesh.CellCount + 1), neighbours = Pages.Allocate<int>(faces.Across.Length), nodeOfCell = Pages.Allocate<int>(mesh.CellCount, clear: false);
        cellOfNode = Pages.Allocate<int>(mesh.CellCount);
        Array.Fill(nodeOfCell, -1);
        int count = 0;
        for (int node = 0, filled = 0, seed = 0; node < mesh.CellCount; node++)
        {
            while (node == count) NodeOf(seed++);
            foreach (int side in faces.Across.AsSpan(cellOfNode[node] * faces.SidesPerCell, faces.SidesPerCell))
                if (side != FaceNeighbours.None) neighbours[filled++] = NodeOf(side / faces.SidesPerCell);
            starts[node + 1] = filled;
        }

        Graph = new Graph(starts, neighbours, null, node => mesh.Centre(cellOfNode[node]));
        if (mesh.Shapes.Contains(CellShape.Tetrahedron)) Graph = Graph with { CutCosts = CostsBesideFlatCells(mesh, nodeOfCell) };

        int NodeOf(int cell)
        {
            if (nodeOfCell[cell] < 0) (cellOfNode[count], nodeOfCell[cell]) = (cell, count++);
            return nodeOfCell[cell];
        }
    }

    public Graph Graph { get; }

    /// <summary>Puts a value for each node into the order of the cells.</summary>
    public int[] ByCell(int[] ofNode)
    {
        var ofCell = new int[ofNode.Length];
        for (int node = 0; node < ofNode.Length; node++) ofCell[cellOfNode[node]] = ofNode[node];
        return ofCell;
    }

    // Multigrid must relax the faces of a flat tetrahedron together, which it can only do if they are all on one rank.
    private int[] CostsBesideFlatCells(Mesh mesh, int[] nodeOfCell)
    {
        var ofNode = new byte[mesh.CellCount];
        for (int cell = 0; cell < ofNode.Length; cell++)
        {
            double excess = mesh.Shapes[cell] == CellShape.Tetrahedron ? Math.Max(mesh.Flatness(cell) - 1, 0) : 0;
            ofNode[nodeOfCell[cell]] = (byte)Math.Min(1.5 + 12 * excess * excess * excess, HighestCutCost);
        }

        (int[] starts, int[] neighbours, int[] costs) = (Graph.Starts, Graph.Neighbours, Pages.Allocate<int>(Graph.Neighbours.Length));
        for (int node = 0; node < ofNode.Length; node++)
            for (int at = starts[node]; at < starts[node + 1]; at++) costs[at] = ofNode[node] + ofNode[neighbours[at]] - 1;
        return costs;
    }
}
