namespace SplitLsq.Schemes.Problems;

internal enum GoalKind
{
    /// <summary>∫σ·n over a boundary.</summary>
    Outflow,

    /// <summary>The mean of u in a region, or in the whole body.</summary>
    RegionMean,

    /// <summary>The mean of u on a boundary.</summary>
    BoundaryMean,

    /// <summary>u at a point.</summary>
    Probe,
}

/// <summary>The one number that a case is solved for, at its final time.</summary>
/// <param name="Name">That of the boundary, the region or the probe.</param>
/// <param name="Tolerance">The relative half-width to refine to; null leaves the mesh as it is.</param>
/// <param name="MaxCells">Null for what the memory allows.</param>
/// <param name="Index">The place of that name among a step's outflows, regions, boundaries or probes.</param>
internal sealed record Goal(GoalKind Kind, string Name, double? Tolerance, long? MaxCells, int Index)
{
    /// <summary>Such as: Outflow through "cold".</summary>
    public string Title => Kind switch
    {
        GoalKind.Outflow => $"Outflow through \"{Name}\"",
        GoalKind.RegionMean => $"Mean of u in \"{Name}\"",
        GoalKind.BoundaryMean => $"Mean of u on \"{Name}\"",
        _ => $"u at \"{Name}\"",
    };
}
