namespace SplitLsq.Meshes;

/// <summary>What every rank knows of a whole mesh. Its size does not grow with the number of cells.</summary>
/// <param name="Shapes">The shapes that occur.</param>
/// <param name="Lower">With <paramref name="Upper"/>, the corners of the bounding box.</param>
internal sealed record MeshSummary(
    int Dimension,
    IReadOnlyList<CellShape> Shapes,
    long Cells,
    long Vertices,
    double Measure,
    double[] Lower,
    double[] Upper,
    GroupTable Regions,
    GroupTable Boundaries)
{
    /// <summary>For each of <see cref="Shapes"/>, its share of the cells.</summary>
    public double[] Shares { get; init; } = [1];

    /// <summary>Whether any cell is curved.</summary>
    public bool IsCurved { get; init; }

    /// <summary>See <see cref="CellWarp.Mean"/>. Each refinement halves it.</summary>
    public double Warp { get; init; }

    /// <summary>The motions that a file names as periodic.</summary>
    public RigidMotion[] Repeats { get; init; } = [];
}

/// <summary>
/// Physical groups may overlap, so each cell or face carries a label, and a label stands for a set of groups.
/// Label 0 is always the empty set; no other label is unused.
/// </summary>
/// <param name="Labels">For each label, indices into <paramref name="Groups"/>.</param>
/// <param name="Unlabelled">How many cells, or faces on the boundary, are in no group.</param>
internal sealed record GroupTable(IReadOnlyList<PhysicalGroup> Groups, IReadOnlyList<int[]> Labels, long Unlabelled);

/// <summary>A set of cells or of faces.</summary>
/// <param name="Name">Its name, or its number as text when it has none.</param>
/// <param name="Count">Its cells or faces.</param>
/// <param name="InnerCount">How many of its faces lie inside the domain.</param>
internal sealed record PhysicalGroup(string Name, int Number, long Count, long InnerCount = 0)
{
    /// <summary>Whether the case made it, so that its number is none of the file's.</summary>
    public bool IsPicked { get; init; }
}
