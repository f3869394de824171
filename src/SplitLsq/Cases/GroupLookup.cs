using System.Globalization;
using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>Matches the [region] or the [boundary] tables to the physical groups of one mesh.</summary>
/// <typeparam name="T">What a table says.</typeparam>
/// <param name="kind">"region" or "boundary".</param>
internal sealed class GroupLookup<T>(CaseMesh mesh, string kind)
{
    private readonly GroupTable table = kind == "region" ? mesh.Summary.Regions : mesh.Summary.Boundaries;
    private readonly Dictionary<int, List<T>> attached = [];

    public GroupTable Table => table;

    /// <summary>The indices of the groups that a table names. A name wins over a number. Finding none is noted as an error.</summary>
    public int[] Find(Setting setting)
    {
        int[] Where(Func<PhysicalGroup, bool> test) => [.. Enumerable.Range(0, table.Groups.Count).Where(index => test(table.Groups[index]))];
        int[] found = Where(group => group.Name == setting.Name);
        if (PickReader.HasWhere(setting.Value))
            return Array.FindAll(found, index => table.Groups[index].IsPicked);
        if (found.Length == 0)
            found = Where(group => !group.IsPicked && NumberOf(group) == setting.Name);
        if (found.Length == 0)
            setting.Error($"[{mesh.Table.Key}] has no {kind} {Names.Quote(setting.Name)}. {Advice(setting.Name)}");
        return found;
    }

    /// <summary>The labels of all that lies in any of some groups.</summary>
    public int[] LabelsOf(int[] groups) => [.. Enumerable.Range(0, table.Labels.Count).Where(label => table.Labels[label].Any(groups.Contains))];

    public void Attach(int[] groups, T content)
    {
        foreach (int group in groups)
        {
            attached.TryAdd(group, []);
            attached[group].Add(content);
        }
    }

    /// <summary>For each label, what the tables that name any of its groups say.</summary>
    public IEnumerable<T[]> ByLabel() => table.Labels.Select(groups => groups.SelectMany(group => attached.GetValueOrDefault(group) ?? []).ToArray());

    private static string NumberOf(PhysicalGroup group) => group.Number.ToString(CultureInfo.InvariantCulture);

    private string Advice(string name)
    {
        var other = kind == "region" ? mesh.Summary.Boundaries : mesh.Summary.Regions;
        string[] names = [.. table.Groups.Select(group => group.Name), .. kind == "region" ? [] : new[] { BoundaryReader.Rest }];
        string hint = other.Groups.Any(group => group.Name == name) ? $"It is a {(kind == "region" ? "boundary" : "region")}. " : "";
        if (kind == "boundary" && mesh.Source is MeshFile && BoxSides.Names.Take(2 * mesh.Summary.Dimension).Contains(name))
            hint += "No outer face lies flat on that side of its bounding box; where picks faces by a formula. ";
        else if (kind == "boundary" && table.Groups.Count == 0)
            hint += "It has no physical groups of faces: name a side, such as xmin, or pick faces with where. ";
        return names.Length > 0 ? hint + Names.Suggest(name, [.. names.Distinct()])
            : hint + "It has no physical groups of cells: pick cells with where, or use [equation], with if(…) for what varies.";
    }
}
