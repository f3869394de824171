using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Results;

/// <summary>
/// One rank's piece of the fields at one time, on a mesh for display: at higher order its cells are the real ones,
/// subdivided. All snapshots of a run share the mesh and the arrays, which the next snapshot overwrites.
/// </summary>
internal sealed record Snapshot
{
    public int Step { get; init; }

    public double Time { get; init; }

    /// <summary>The other half and the estimate are then zeros that mean nothing.</summary>
    public SolvedHalf? Only { get; init; }

    /// <summary>It may have no cells. It marks the faces on the domain's boundary, but no inner faces.</summary>
    public required Mesh Mesh { get; init; }

    /// <summary>For each vertex.</summary>
    public required double[] U { get; init; }

    /// <summary>Three components for each cell, in any dimension.</summary>
    public required double[] Flux { get; init; }

    /// <summary>For each cell, the error estimate of the real cell that holds it.</summary>
    public required double[] Estimate { get; init; }

    /// <summary>For each cell, in the schemes that have a cell-wise u.</summary>
    public double[]? UCell { get; init; }

    /// <summary>Three components for each cell, in the scheme that solves for ∇u.</summary>
    public double[]? Gradient { get; init; }

    /// <summary>For each cell, the melted fraction, where a material has latent heat.</summary>
    public double[]? Melted { get; init; }

    /// <summary>For each cell, the number of its physical group, or 0.</summary>
    public required int[] Region { get; init; }

    /// <summary>The rank of the world that solves u here.</summary>
    public required int Rank { get; init; }

    /// <summary>For each cell, the rank of the world that solves σ there.</summary>
    public required int[] FluxRank { get; init; }
}
