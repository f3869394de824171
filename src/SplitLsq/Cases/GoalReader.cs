using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Cases;

/// <summary>Reads [goal].</summary>
internal static class GoalReader
{
    private const double MostCells = 1e15;

    public static Goal? Read(Section top, MeshSummary? mesh, IReadOnlyList<Probe> probes)
    {
        if (top["goal"] is not { } table) return null;
        var section = new Section(table, CaseKeys.Goal);
        top["flux_mesh"]?.Error("a case with [goal] has one mesh. Remove [flux_mesh].");
        double? tolerance = section["tolerance"]?.Positive(), cells = section["max_cells"]?.Positive();
        if (tolerance >= 1)
            section["tolerance"]!.Error($"this is a relative accuracy, so it must be below 1, not {NumberText.Show(tolerance.Value)}.");
        if (cells is { } most && (most > MostCells || Math.Abs(most - Math.Round(most)) > 1e-13 * most))
            cells = section["max_cells"]!.Refuse<double?>($"this must be a whole number of cells, not {NumberText.Show(most)}.");
        if (cells is not null && section["tolerance"] is null)
            section["max_cells"]!.Warn("without goal.tolerance the mesh is not refined, so this has no effect.");

        var wanted = section.Require("one of outflow, mean and probe", "outflow", "mean", "probe");
        if (wanted?.Text() is not { } name || mesh is null) return null;
        var found = wanted.Name switch
        {
            "outflow" => FindOutflow(wanted, name, mesh),
            "mean" => FindMean(wanted, name, mesh),
            _ => FindProbe(wanted, name, [.. probes.Select(probe => probe.Name)]),
        };
        return found is var (kind, index) ? new Goal(kind, name, tolerance, (long?)(cells + 0.5), index) : null;
    }

    private static (GoalKind, int)? FindOutflow(Setting setting, string name, MeshSummary mesh)
    {
        int index = Find(mesh.Boundaries, name);
        if (index >= 0) return (GoalKind.Outflow, index);
        string hint = GroupValues.RegionNames(mesh).Contains(name) ? "It is a region. " : "";
        return Missing(setting, $"the mesh has no boundary {Names.Quote(name)}. {hint}", name, BoundaryNames(mesh));
    }

    private static (GoalKind, int)? FindMean(Setting setting, string name, MeshSummary mesh)
    {
        string[] regions = GroupValues.RegionNames(mesh);
        int region = Array.IndexOf(regions, name), boundary = Find(mesh.Boundaries, name);
        if (region >= 0 && BoundaryNames(mesh).Contains(name))
            setting.Warn($"{Names.Quote(name)} is both a region and a boundary. The region is taken.");
        if (region < 0 && boundary < 0) region = Find(mesh.Regions, name);
        return region >= 0 ? (GoalKind.RegionMean, region)
            : boundary >= 0 ? (GoalKind.BoundaryMean, boundary)
            : Missing(setting, $"the mesh has no region or boundary {Names.Quote(name)}. ", name, [.. regions, .. BoundaryNames(mesh)]);
    }

    private static (GoalKind, int)? FindProbe(Setting setting, string name, string[] probes) =>
        Array.IndexOf(probes, name) is >= 0 and var index
            ? (GoalKind.Probe, index)
            : Missing(setting, $"output.probes has no probe {Names.Quote(name)}. ", name, probes);

    // A name wins over a number.
    private static int Find(GroupTable table, string name)
    {
        List<PhysicalGroup> groups = [.. table.Groups];
        int named = groups.FindIndex(group => group.Name == name);
        return named >= 0 ? named : groups.FindIndex(group => !group.IsPicked && FormattableString.Invariant($"{group.Number}") == name);
    }

    private static string[] BoundaryNames(MeshSummary mesh) => [.. mesh.Boundaries.Groups.Select(group => group.Name)];

    private static (GoalKind, int)? Missing(Setting setting, string cause, string name, string[] choices) =>
        setting.Refuse<(GoalKind, int)?>((cause + (choices.Length > 0 ? Names.Suggest(name, [.. choices.Distinct()]) : "")).Trim());
}
