using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>Orders cells by shape and label, so that batches are uniform, and then along a Z-curve, so that neighbours share cache lines.</summary>
internal static class CellOrder
{
    public static MeshPiece Sort(MeshPiece piece)
    {
        var mesh = piece.Mesh;
        if (mesh.CellCount == 0) return piece;
        Triple lower = mesh.Vertex(0), upper = lower, meanSize = default;
        for (int vertex = 1; vertex < mesh.VertexCount; vertex++) (lower, upper) = (Triple.Min(lower, mesh.Vertex(vertex)), Triple.Max(upper, mesh.Vertex(vertex)));
        int sampleStep = 1 + mesh.CellCount / 1000;
        for (int cell = 0; cell < mesh.CellCount; cell += sampleStep)
            meanSize += 1.0 / ((mesh.CellCount - 1) / sampleStep + 1) * (mesh.Bounds(cell).Upper - mesh.Bounds(cell).Lower);

        // Distances are counted in cells, so that the curve suits flat cells too; a power of two keeps a grid's cells whole.
        int bits = 42 / mesh.Dimension;
        double widest = Enumerable.Range(0, mesh.Dimension).Max(axis => (upper - lower)[axis] / meanSize[axis]);
        double steps = Math.ScaleB(1, bits - 1 - Math.ILogB(widest));
        var keys = new ulong[mesh.CellCount];
        var cells = new int[mesh.CellCount];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var offset = mesh.Centre(cell) - lower;
            ulong curve = 0;
            for (int axis = 0; axis < mesh.Dimension; axis++) curve |= Spread((ulong)(offset[axis] / meanSize[axis] * steps), mesh.Dimension) << axis;
            ulong kind = (ulong)mesh.CellLabels[cell] << 4 | (ulong)mesh.Shapes[cell] << 1 | (mesh.IsCurved(cell) ? 1UL : 0);
            (keys[cell], cells[cell]) = (kind << 42 | curve, cell);
        }

        Array.Sort(keys, cells);
        return piece.Split([cells]).Single();
    }

    // Moves bit k to bit k * dimension.
    private static ulong Spread(ulong bits, int dimension)
    {
        ReadOnlySpan<ulong> masks = dimension switch
        {
            2 => [0x0000FFFF0000FFFF, 0x00FF00FF00FF00FF, 0x0F0F0F0F0F0F0F0F, 0x3333333333333333, 0x5555555555555555],
            3 => [0x001F00000000FFFF, 0x001F0000FF0000FF, 0x100F00F00F00F00F, 0x10C30C30C30C30C3, 0x1249249249249249],
            _ => [],
        };
        for (int i = 0; i < masks.Length; i++) bits = (bits | bits << ((16 >> i) * (dimension - 1))) & masks[i];
        return bits;
    }
}
