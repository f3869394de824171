namespace SplitLsq.Parallel;

/// <summary>Turns global indices into local ones, adding a ghost for each that a map does not have yet.</summary>
internal sealed class GhostCollector
{
    private readonly IndexMap map;
    private readonly List<long> ghosts;
    private readonly Dictionary<long, int> places = [];

    public GhostCollector(IndexMap map)
    {
        this.map = map;
        ghosts = [.. map.Ghosts];
        for (int ghost = 0; ghost < ghosts.Count; ghost++) places[ghosts[ghost]] = map.Owned + ghost;
    }

    public int LocalIndex(long global)
    {
        if (global >= map.First && global < map.First + map.Owned) return (int)(global - map.First);
        if (places.TryGetValue(global, out int place)) return place;
        ghosts.Add(global);
        return places[global] = map.Owned + ghosts.Count - 1;
    }

    /// <summary>Collective. The map with the new ghosts after its old ones, so that old local indices stay valid.</summary>
    public IndexMap Finish() => map.WithGhosts([.. ghosts]);
}
