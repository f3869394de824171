namespace SplitLsq.Meshes;

/// <summary>A point, given by a cell and its reference coordinates there.</summary>
internal readonly record struct Site(int Cell, Triple Local);

/// <summary>A box with faces along the axes.</summary>
internal readonly record struct Extent(Triple Lower, Triple Upper)
{
    public static Extent Empty { get; } = new(new Triple(double.MaxValue, 0, 0), new Triple(double.MinValue, 0, 0));

    public bool Contains(Triple point) =>
        point.X >= Lower.X && point.X <= Upper.X && point.Y >= Lower.Y && point.Y <= Upper.Y && point.Z >= Lower.Z && point.Z <= Upper.Z;

    public Extent Union(Extent other) => Lower.X > Upper.X ? other : other.Lower.X > other.Upper.X ? this : new(Triple.Min(Lower, other.Lower), Triple.Max(Upper, other.Upper));
}

/// <summary>Finds the cell that holds a point, through a tree of boxes around runs of cells. Cells near in order should be near in space.</summary>
internal sealed class CellLocator
{
    /// <summary>Within this many reference units, a point is on a cell's boundary.</summary>
    public const double RoundOff = 1e-9;

    private const int CellsPerLeaf = 4;

    private readonly Mesh mesh;
    private readonly long[] cellIds;
    private readonly double reach;
    private readonly Extent[] tree;

    /// <param name="cellIds">Decides between cells that share a point, in the same way on any partition.</param>
    /// <param name="reach">How far outside the mesh a point may lie, as a share of the nearest cell.</param>
    public CellLocator(Mesh mesh, long[] cellIds, double reach)
    {
        (this.mesh, this.cellIds, this.reach) = (mesh, cellIds, reach);
        int leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(mesh.CellCount / CellsPerLeaf + 1));
        tree = new Extent[2 * leaves];
        Array.Fill(tree, Extent.Empty);
        for (int cell = 0; cell < mesh.CellCount; cell++)
            tree[leaves + cell / CellsPerLeaf] = tree[leaves + cell / CellsPerLeaf].Union(Around(cell));
        for (int node = leaves - 1; node > 0; node--) tree[node] = tree[2 * node].Union(tree[2 * node + 1]);
    }

    /// <summary>Holds every point that can be found.</summary>
    public Extent Bounds => tree[1];

    /// <summary>Of two answers for one point, whether the first is the better.</summary>
    public static bool IsBetter(double overshoot, long id, double otherOvershoot, long otherId) =>
        overshoot <= RoundOff && otherOvershoot <= RoundOff ? id < otherId : overshoot < otherOvershoot - RoundOff || (overshoot <= otherOvershoot + RoundOff && id < otherId);

    /// <summary>The best cell, or cell -1 if none is within reach.</summary>
    public (Site Site, double Overshoot) Find(Triple point)
    {
        (Site Site, double Overshoot) best = (new Site(-1, default), reach);
        Span<int> stack = stackalloc int[64];
        stack[0] = 1;
        for (int depth = 1; depth > 0 && best.Overshoot > -RoundOff;)
        {
            int node = stack[--depth];
            if (!tree[node].Contains(point)) continue;
            if (node < tree.Length / 2)
            {
                (stack[depth], stack[depth + 1]) = (2 * node, 2 * node + 1);
                depth += 2;
                continue;
            }

            int first = (node - tree.Length / 2) * CellsPerLeaf;
            for (int cell = first; cell < Math.Min(first + CellsPerLeaf, mesh.CellCount); cell++)
            {
                if (!Around(cell).Contains(point)) continue;
                var local = mesh.LocalPoint(cell, point);
                double overshoot = mesh.Reference(cell).Overshoot(local);
                if (IsBetter(overshoot, cellIds[cell], best.Overshoot, best.Site.Cell < 0 ? long.MaxValue : cellIds[best.Site.Cell]))
                    best = (new Site(cell, local), overshoot);
            }
        }

        return best;
    }

    private Extent Around(int cell)
    {
        (var lower, var upper) = mesh.Bounds(cell);
        var margin = reach * (upper - lower);
        return new Extent(lower - margin, upper + margin);
    }
}
