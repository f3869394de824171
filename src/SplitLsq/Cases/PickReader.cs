using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>Finds the groups that a case adds to its meshes: sides of the bounding box, and those of tables that have where.</summary>
internal static class PickReader
{
    public const string Where = "where";

    /// <summary>Picking looks at every cell before the run begins.</summary>
    public const double MaxCells = 1e9;

    /// <summary>A bit for each of <see cref="BoxSides.Names"/> that names a boundary's table, or that a key refers to.</summary>
    public static int SidesNamedIn(TableValue document)
    {
        static IEnumerable<string> Words(KeyValuePair<string, CaseValue> entry) => entry.Value switch
        {
            TextValue text when entry.Key is "periodic" or "outflow" or "mean" => [text.Text],
            TableValue table => table.Entries.SelectMany(Words),
            _ => [],
        };
        var tables = (document.Entries.GetValueOrDefault("boundary") as TableValue)?.Entries ?? [];
        HashSet<string> named = [.. tables.Where(table => !HasWhere(table.Value)).Select(table => table.Key)];
        named.UnionWith(document.Entries.SelectMany(Words));
        return BoxSides.Names.Select((name, side) => named.Contains(name) ? 1 << side : 0).Sum();
    }

    public static bool HasWhere(CaseValue table) => table is TableValue { Entries: var entries } && entries.ContainsKey(Where);

    /// <summary>The meshes with the groups that where picks. A table whose group is then missing has had its error.</summary>
    public static CaseMesh[] AddGroups(Section top, CaseMesh[] meshes, Func<MeshSource, MeshSummary> describeMesh)
    {
        if (top["equation"] is { } equation && HasWhere(equation.Value))
            WhereOf(equation).Error("[equation] holds everywhere. Put this in a table of its own, such as [region.core].");
        Rule[] regions = Read(top["region"], meshes, mesh => mesh.Regions), boundaries = Read(top["boundary"], meshes, m => m.Boundaries);
        if (regions.Length + boundaries.Length == 0)
            return meshes;
        var picks = new MeshPicks([.. regions.Select(rule => rule.Pick)], [.. boundaries.Select(rule => rule.Pick)]);
        return Array.ConvertAll(meshes, mesh =>
        {
            var source = mesh.Source with { Picks = picks };
            if (!IsSmallEnough(mesh, regions.Concat(boundaries).First().Where) || Describe(source, mesh, describeMesh) is not { } summary)
                return mesh;
            RefuseEmpty(regions, summary.Regions, "cell", mesh);
            RefuseEmpty(boundaries, summary.Boundaries, "outer face", mesh);
            return mesh with { Source = source, Summary = summary };
        });
    }

    private static Setting WhereOf(Setting table) => table.Entries().First(entry => entry.Name == Where);

    private static Rule[] Read(Setting? tables, CaseMesh[] meshes, Func<MeshSummary, GroupTable> groupsOf)
    {
        List<Rule> rules = [];
        foreach (var table in tables?.Entries().Where(table => HasWhere(table.Value)) ?? [])
        {
            var where = WhereOf(table);
            var formula = where.Formula();
            if (meshes.Any(mesh => groupsOf(mesh.Summary).Groups.Any(group => group.Name == table.Name)))
                where.Error($"the mesh already has a {tables!.Name} {Names.Quote(table.Name)}. Rename this one, or drop where.");
            else if (formula is not null && (formula.DependsOn(Variable.T) || formula.DependsOn(Variable.U)))
                where.Error("this may depend on x, y and z, but not on t or u. For a condition that changes, use if(…) in its value.");
            else if (formula is not null && meshes is [var mesh, ..])
                rules.Add(new Rule(where, new Pick(table.Name, new WhereTest(formula, where.Origin, mesh.Summary).Apply)));
        }

        return [.. rules];
    }

    private static bool IsSmallEnough(CaseMesh mesh, Setting where) => mesh.Summary.Cells <= MaxCells
        || where.Refuse<bool>($"where picks from at most 1e9 cells, and the mesh has {mesh.Summary.Cells}. Use physical groups.");

    // The tests' errors name their own keys.
    private static MeshSummary? Describe(MeshSource source, CaseMesh mesh, Func<MeshSource, MeshSummary> describeMesh) =>
        mesh.Table.Scope.Findings.Try("", () => describeMesh(source));

    private static void RefuseEmpty(Rule[] rules, GroupTable table, string member, CaseMesh mesh)
    {
        string span = MeshReader.Span(mesh.Summary);
        foreach (var (rule, group) in rules.Zip(table.Groups.TakeLast(rules.Length)))
        {
            if (group.Count == 0)
                rule.Where.Error($"this holds at the centre of no {member} of [{mesh.Table.Key}], which spans {span}.");
        }
    }

    private sealed record Rule(Setting Where, Pick Pick);
}
