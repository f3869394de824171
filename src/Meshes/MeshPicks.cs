namespace SplitLsq.Meshes;

/// <summary>Says of each point whether it is picked.</summary>
/// <exception cref="Input.InputException">There is no answer at one of them.</exception>
internal delegate void PointTest(ReadOnlySpan<Triple> points, Span<bool> picked);

/// <summary>A group that is made of the cells, or the outer faces, whose centres pass a test.</summary>
internal sealed record Pick(string Name, PointTest Test);

/// <summary>The groups that a case adds to a mesh. They follow the mesh's own, in this order, and may be empty.</summary>
internal sealed record MeshPicks(IReadOnlyList<Pick> Regions, IReadOnlyList<Pick> Boundaries)
{
    /// <summary>Whether the tests only check the cells before refinement, and add no group.</summary>
    public bool IsCheck { get; init; }
}
