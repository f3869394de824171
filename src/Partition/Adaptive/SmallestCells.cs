using SplitLsq.Meshes;

namespace SplitLsq.Partition.Adaptive;

/// <summary>Where refinement must end, because the coordinates have too few digits left to give a cell its shape.</summary>
internal static class SmallestCells
{
    // As a share of the largest coordinate.
    private const double Finest = 1e-10;

    // Periodic faces are paired to a thousandth of the shortest edge, and a file's faces may not match exactly.
    private const double GapsPerPeriodicCell = 1e5;

    /// <summary>For each cell, how many more times it can be bisected.</summary>
    public static int[] Headroom(MeshPart part, MeshSummary summary, PeriodicFaces[] periods)
    {
        var mesh = part.Mesh;
        double reach = summary.Lower.Concat(summary.Upper).Max(Math.Abs);
        int Above(int cell, double least)
        {
            (var lower, var upper) = mesh.Bounds(cell);
            return (int)Math.Max(0, mesh.Dimension * Math.Log2((upper - lower).Length / least));
        }

        int[] headroom = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => Above(cell, Finest * reach))];
        foreach (var period in periods)
        {
            double least = Math.Max(GapsPerPeriodicCell * period.Gap, Finest * reach);
            foreach (var face in mesh.MarkedFaces.Where(face => period.Sides.Has(face.Label)))
                headroom[face.Cell] = Math.Min(headroom[face.Cell], Above(face.Cell, least));
        }

        return headroom;
    }
}
