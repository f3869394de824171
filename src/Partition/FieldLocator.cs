using SplitLsq.Meshes;

namespace SplitLsq.Partition;

/// <summary>Finds points in the whole of a mesh that carries data. An instance serves one thread.</summary>
internal sealed class FieldLocator
{
    // Two meshes of a curved body differ by a small share of a cell.
    private const double Reach = 0.25;
    private const int LongestWalk = 30;

    // In reference units. Initial values are asked for barely inside cells that may be far smaller than these.
    private const double OnFace = 1e-14;

    private readonly CellLocator locator;
    private readonly FaceNeighbours neighbours;
    private readonly int[] outerCells;

    // Points come one from each cell of a batch in turn, so each lane remembers its cell.
    private readonly int[] recent = new int[8];

    public FieldLocator(Mesh mesh)
    {
        // Labels would part cells that are near each other.
        Array.Clear(mesh.CellLabels);
        Piece = CellOrder.Sort(MeshPiece.Whole(mesh));
        locator = new CellLocator(Piece.Mesh, Piece.CellIds, Reach);
        neighbours = new FaceNeighbours(Piece.Mesh);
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
        ref int cell = ref recent[lane % recent.Length];
        if (Walk(cell, point) is not { } site)
        {
            var near = locator.Find(point).Site;
            if (near.Cell < 0)
                return double.IsFinite(point.Length) ? Outside(point) : near;
            site = Walk(near.Cell, point) ?? near;
        }

        cell = site.Cell;
        return site;
    }

    /// <summary>Null for a point on a face too, where the answer must not depend on the way there.</summary>
    private Site? Walk(int cell, Triple point)
    {
        for (int step = 0; step < LongestWalk; step++)
        {
            var local = Piece.Mesh.LocalPoint(cell, point);
            var depths = Piece.Mesh.Reference(cell).Depths;
            int exit = 0;
            for (int face = 1; face < depths.Length; face++)
                exit = depths[face].At(local) < depths[exit].At(local) ? face : exit;
            double depth = depths[exit].At(local);
            if (depth > OnFace)
                return new Site(cell, local);
            int side = neighbours.Across[cell * neighbours.SidesPerCell + exit];
            if (!(depth < -OnFace) || side == FaceNeighbours.None)
                break;
            cell = side / neighbours.SidesPerCell;
        }

        return null;
    }

    private Site Outside(Triple point) => new(outerCells.MinBy(cell => (Piece.Mesh.Centre(cell) - point).Length), default);
}
