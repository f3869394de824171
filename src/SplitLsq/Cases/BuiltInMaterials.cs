using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>Warns of cells that are left with the built-in coefficient 1 while others have a material.</summary>
internal static class BuiltInMaterials
{
    /// <param name="givenByLabel">For each label, the keys that its regions or [equation] give.</param>
    /// <param name="isSteady">Then the capacity does not matter.</param>
    public static void Warn(Setting regions, GroupTable table, IReadOnlyList<ICollection<string>> givenByLabel, bool isSteady)
    {
        int[] used = [.. Enumerable.Range(0, table.Labels.Count).Where(label => label > 0 || table.Unlabelled > 0)];
        string[] keys = isSteady ? ["diffusion"] : ["diffusion", "capacity"];
        var slips = keys
            .Select(key => (Key: key, Labels: Array.FindAll(used, label => !givenByLabel[label].Contains(key))))
            .Where(slip => slip.Labels.Length > 0 && slip.Labels.Length < used.Length)
            .GroupBy(slip => Describe(table, slip.Labels), slip => slip.Key);
        foreach (var slip in slips)
        {
            regions.Warn(
                $"no {string.Join(" or ", slip)} is given for {slip.Key}, so the built-in 1 is used there, while other regions have their "
                + "own. Give it there, or in [equation] if 1 is meant.");
        }
    }

    // A group that also holds cells with a material, as one of the whole body does, is named only for want of a smaller one.
    private static string Describe(GroupTable table, int[] labels)
    {
        var elsewhere = table.Labels.Where((_, label) => !labels.Contains(label)).SelectMany(groups => groups).ToHashSet();
        string Name(int[] groups) => groups.Length == 0 ? "the cells that are in no region"
            : groups.FirstOrDefault(group => !elsewhere.Contains(group), -1) is >= 0 and int own ? Names.Quote(table.Groups[own].Name)
            : $"a part of {Names.Quote(table.Groups[groups[0]].Name)}";
        return Names.List([.. labels.Select(label => Name(table.Labels[label])).Distinct()]);
    }
}
