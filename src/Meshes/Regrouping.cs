using SplitLsq.Meshes.Gmsh;

namespace SplitLsq.Meshes;

/// <summary>How many cells or faces are in exactly these groups.</summary>
internal readonly record struct Membership(int[] Groups, long Count);

/// <summary>
/// Adds groups to a table. Cells or faces first get draft labels, which extend the table's own and mean nothing to another
/// process. Once all are counted, <see cref="Settle"/> makes the new table.
/// </summary>
internal sealed class Regrouping(GroupTable table)
{
    private readonly List<int[]> drafts = [.. table.Labels];
    private readonly Dictionary<(int Draft, int Added), int> extensions = [];
    private readonly Dictionary<int, long> counts = [];
    private readonly Dictionary<int[], int> labels = new(TagSets.Comparer) { [[]] = 0 };

    public IEnumerable<Membership> Counted => counts.Select(pair => new Membership(drafts[pair.Key], pair.Value));

    /// <summary>The draft label of what is also in a new group. These count from 0, and are to be added in order.</summary>
    public int Extend(int draft, int added)
    {
        if (extensions.TryAdd((draft, added), drafts.Count))
            drafts.Add([.. drafts[draft], table.Groups.Count + added]);
        return extensions[(draft, added)];
    }

    public void Count(int draft) => counts[draft] = counts.GetValueOrDefault(draft) + 1;

    /// <param name="names">Of the new groups.</param>
    /// <param name="all">What every process has counted, in any order.</param>
    public GroupTable Settle(IEnumerable<string> names, IReadOnlyList<Membership> all)
    {
        var order = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        foreach (int[] groups in all.Select(entry => entry.Groups).Order(order))
            labels.TryAdd(groups, labels.Count);

        long Members(Func<int[], bool> test) => all.Where(entry => test(entry.Groups)).Sum(entry => entry.Count);
        int lastNumber = table.Groups.Select(group => group.Number).DefaultIfEmpty().Max();
        var added = names.Select((name, i) =>
            new PhysicalGroup(name, lastNumber + 1 + i, Members(groups => groups.Contains(table.Groups.Count + i))) { IsPicked = true });
        int[][] sets = [.. labels.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
        return new GroupTable([.. table.Groups, .. added], sets, Members(groups => groups.Length == 0));
    }

    /// <summary>The label in the settled table.</summary>
    public int LabelOf(int draft) => labels[drafts[draft]];
}
