namespace SplitLsq.Meshes;

/// <summary>How a case asks for a mesh.</summary>
/// <param name="Refinements">Uniform refinements, done after partitioning.</param>
internal abstract record MeshSource(int Refinements);

/// <summary>A Gmsh file, whose coordinates are multiplied by <paramref name="Scale"/>.</summary>
internal sealed record MeshFile(string Path, double Scale, int Refinements) : MeshSource(Refinements);

/// <summary>A box between two corners, with <paramref name="Cells"/> divisions along each axis.</summary>
/// <param name="LeftDiagonal">Cuts squares from upper left to lower right.</param>
internal sealed record Box(double[] Lower, double[] Upper, int[] Cells, CellShape Shape, bool LeftDiagonal, int Refinements)
    : MeshSource(Refinements)
{
    public int Dimension => Cells.Length;

    /// <summary>How many cells each square or cube is cut into.</summary>
    public int Cuts => Shape switch { CellShape.Triangle or CellShape.Prism => 2, CellShape.Tetrahedron => 6, _ => 1 };

    /// <summary>Describes the unrefined box. Its sides are xmin, xmax, ymin and so on, with labels 1, 2, 3 and so on.</summary>
    public MeshSummary Summarize()
    {
        long bricks = 1, vertices = 1;
        double measure = 1;
        for (int axis = 0; axis < Dimension; axis++)
        {
            bricks *= Cells[axis];
            vertices *= Cells[axis] + 1L;
            measure *= Upper[axis] - Lower[axis];
        }

        var sides = new List<PhysicalGroup>();
        var labels = new List<int[]> { Array.Empty<int>() };
        for (int side = 0; side < 2 * Dimension; side++)
        {
            long faces = bricks / Cells[side / 2] * (Shape == CellShape.Tetrahedron || (Shape == CellShape.Prism && side >= 4) ? 2 : 1);
            sides.Add(new PhysicalGroup("xyz"[side / 2] + (side % 2 == 0 ? "min" : "max"), side + 1, faces));
            labels.Add([side]);
        }

        var regions = new GroupTable([], [[]], bricks * Cuts);
        return new MeshSummary(Dimension, [Shape], bricks * Cuts, vertices, measure, Lower, Upper, regions, new GroupTable(sides, labels, 0));
    }
}
