using System.Globalization;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Counts the cells, or the faces, in each set of physical tags, and then turns those sets into groups and labels.</summary>
internal sealed class GroupCounter(MshContent content, int dimension, Findings findings)
{
    private readonly long[] counts = new long[content.TagSets.Count], innerCounts = new long[content.TagSets.Count];

    public void Add(int tagSet, bool isInner = false)
    {
        counts[tagSet]++;
        if (isInner) innerCounts[tagSet]++;
    }

    public string NameOf(int tag) => content.Names.GetValueOrDefault((dimension, Math.Abs(tag))) ?? Math.Abs(tag).ToString(CultureInfo.InvariantCulture);

    /// <summary>The groups that have members, by number, and the label of each set of tags.</summary>
    public (GroupTable Table, int[] LabelOfSet) Finish()
    {
        int[] used = [.. Enumerable.Range(0, counts.Length).Where(set => counts[set] > 0)];
        var groups = new List<PhysicalGroup>();
        var groupOfName = new Dictionary<string, int>();
        foreach (var namesakes in used.SelectMany(set => content.TagSets[set]).Select(Math.Abs).Distinct().Order().GroupBy(NameOf))
        {
            CheckNamesakes(namesakes.Key, [.. namesakes]);
            groupOfName[namesakes.Key] = groups.Count;
            groups.Add(new PhysicalGroup(namesakes.Key, namesakes.First(), 0));
        }

        var labels = new List<int[]> { Array.Empty<int>() };
        var labelOfGroups = new Dictionary<int[], int>(TagSets.Comparer) { [[]] = 0 };
        var labelOfSet = new int[counts.Length];
        foreach (int set in used)
        {
            int[] members = [.. content.TagSets[set].Select(tag => groupOfName[NameOf(tag)]).Distinct().Order()];
            if (labelOfGroups.TryAdd(members, labels.Count)) labels.Add(members);
            labelOfSet[set] = labelOfGroups[members];
            foreach (int member in members)
                groups[member] = groups[member] with { Count = groups[member].Count + counts[set], InnerCount = groups[member].InnerCount + innerCounts[set] };
        }

        WarnOfEmptyGroups(groupOfName);
        return (new GroupTable(groups, labels, counts[TagSets.Empty]), labelOfSet);
    }

    private void CheckNamesakes(string name, int[] numbers)
    {
        if (numbers.Length == 1) return;
        if (!numbers.All(number => content.Names.ContainsKey((dimension, number))))
            throw findings.Error($"one physical group is named '{name}', and another has the number {name} and no name. Rename one of them.");
        findings.Warn($"{numbers.Length} physical groups are named '{name}'. They are taken as one, with the number {numbers[0]}.");
    }

    private void WarnOfEmptyGroups(Dictionary<string, int> found)
    {
        // Gmsh makes up a name for the piece of each group in each partition.
        string[] empty =
        [
            .. content.Names.Where(pair => pair.Key.Dimension == dimension).Select(pair => pair.Value).Distinct()
                .Where(name => !found.ContainsKey(name) && !name.StartsWith("_part{", StringComparison.Ordinal)),
        ];
        if (empty.Length > 0)
            findings.Warn($"groups with nothing in the mesh are left out: {Findings.Quoted(empty)}. In format 2.2, Mesh.SaveAll = 1 empties every group.");
    }
}
