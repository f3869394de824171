using SplitLsq.Meshes;
using SplitLsq.Meshes.Gmsh;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>Loads each of a case's meshes once, however many groups are then picked in it.</summary>
/// <param name="read">Called on rank 0.</param>
internal sealed class MeshCache(Communicator world, Func<MeshFile, GmshMesh> read)
{
    private readonly Dictionary<MeshSource, MeshInput> known = [];

    /// <summary>Collective.</summary>
    public MeshInput Load(MeshSource source) => known.TryGetValue(source, out var mesh) ? mesh : known[source] =
        source.Picks is { } picks ? Load(source with { Picks = null }).With(picks, world) : MeshInput.Load(source, world, read);
}
