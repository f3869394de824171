using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>Finds points in the whole of a mesh that carries data. An instance serves one thread.</summary>
internal sealed class FieldLocator
{
    // Two meshes of a curved body differ by a small share of a cell.
    private const double Reach = 0.25;

    private readonly CellLocator locator;
    private readonly int[] outerCells;

    // Points come one from each cell of a batch in turn, so each lane remembers its cell.
    private readonly int[] recent = new int[8];

    public FieldLocator(Mesh mesh)
    {
        // Labels would part cells that are near each other.
        Array.Clear(mesh.CellLabels);
        Piece = CellOrder.Sort(MeshPiece.Whole(mesh));
        locator = new CellLocator(Piece.Mesh, Piece.CellIds, Reach);
        outerCells = [.. Piece.Mesh.MarkedFaces.Select(face => face.Cell).Distinct()];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var (lower, upper) = mesh.Bounds(cell);
            MeanCellSize += 1.0 / mesh.CellCount * (upper - lower);
        }
    }

    /// <summary>The mesh in the order to which sites refer.</summary>
    public MeshPiece Piece { get; }

    /// <summary>Along each axis.</summary>
    public Triple MeanCellSize { get; }

    public bool Covers(Triple point) => locator.Find(point).Site.Cell >= 0;

    /// <summary>The point's site, or else the nearest cell's first corner. The cell is -1 only for a point that is not finite.</summary>
    public Site Nearest(Triple point, int lane)
    {
        var mesh = Piece.Mesh;
        ref int cell = ref recent[lane % recent.Length];
        var (lower, upper) = mesh.Bounds(cell);
        if (new Extent(lower, upper).Contains(point) && mesh.LocalPoint(cell, point) is var local
            && mesh.Reference(cell).Overshoot(local) < -CellLocator.RoundOff)
        {
            return new Site(cell, local);
        }

        var site = locator.Find(point).Site;
        if (site.Cell < 0)
            return double.IsFinite(point.Length) ? Outside(point) : site;
        cell = site.Cell;
        return site;
    }

    private Site Outside(Triple point) => new(outerCells.MinBy(cell => (Piece.Mesh.Centre(cell) - point).Length), default);
}
