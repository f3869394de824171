using SplitLsq.Input;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads the [boundary] tables into a condition for each face label of each mesh.</summary>
/// <param name="hasExact">Whether the case has an exact solution.</param>
internal sealed class BoundaryReader(CoefficientReader coefficients, bool hasExact, Units units)
{
    public const string Rest = "rest";
    public const string ExactWord = "exact";

    private readonly Dictionary<Coefficient?[], BoundaryCondition> distinct = new(CoefficientsComparer.Instance);

    /// <param name="root">The whole case.</param>
    public BoundaryCondition[][] Read(Setting root, Section top, CaseMesh[] meshes)
    {
        var lookups = Array.ConvertAll(meshes, mesh => new GroupLookup<Rule>(mesh, "boundary"));
        bool restIsGroup = lookups.Any(lookup => lookup.Table.Groups.Any(group => group.Name == Rest));
        BoundaryCondition? rest = null;
        GroupShare? restShare = null;
        foreach (var table in top["boundary"]?.Entries() ?? [])
        {
            var share = new GroupShare(isOnBoundary: true, table.Origin);
            var condition = ReadCondition(table, share);
            if (table.Name == Rest && !restIsGroup)
            {
                restShare = share;
                rest = condition;
                continue;
            }

            foreach (var lookup in lookups)
            {
                int[] groups = lookup.Find(table);
                share.Labels ??= lookup.LabelsOf(groups);
                foreach (var group in groups.Select(index => lookup.Table.Groups[index]).Where(group => group.InnerCount > 0))
                    table.Error($"{group.InnerCount} of the {group.Count} faces of {Names.Quote(group.Name)} lie inside the domain, where no boundary condition can hold.");
                if (condition is not null)
                    lookup.Attach(groups, new Rule(table, condition));
            }
        }

        restShare?.Labels = lookups.FirstOrDefault()?.ByLabel().Index().Where(label => label.Item.Length == 0).Select(label => label.Index).ToArray();
        rest ??= Shared(hasExact ? new(BoundaryKind.Value, null) : new(BoundaryKind.Flux, new Coefficient([0], $"{root.Origin}: an insulated face")));
        return Array.ConvertAll(lookups, lookup => lookup.ByLabel().Select(rules => Merge(rules) ?? rest).ToArray());
    }

    private static bool SaysExact(Setting setting) =>
        setting.Value is TextValue text && text.Text.Trim().Equals(ExactWord, StringComparison.OrdinalIgnoreCase);

    private static BoundaryCondition? Merge(Rule[] rules)
    {
        foreach (var rule in rules.Where(rule => !ReferenceEquals(rule.Condition, rules[0].Condition)))
        {
            var first = rules[0].Table;
            rule.Table.Error($"the boundaries {Names.Quote(first.Name)} ({first.Value.Place}) and {Names.Quote(rule.Table.Name)} share faces, but their conditions differ.");
        }

        return rules.FirstOrDefault()?.Condition;
    }

    private BoundaryCondition? ReadCondition(Setting table, GroupShare share)
    {
        var section = new Section(table, CaseKeys.Boundary);
        string[] conditions = [.. CaseKeys.Boundary.Except([PickReader.Where])];
        if (section.Require("a condition (value, flux, power, or transfer or emissivity with ambient)", conditions) is not { } given)
            return null;
        if (given.Name != "value" && !section.Has(SaysExact))
            return new BoundaryLawReader(coefficients, units).Read(table, section, share) is { } laws ? Shared(laws) : null;
        if (given.Name != "value" && (section["emissivity"] ?? section["power"] ?? (section["ambient"] is null ? null : section["flux"])) is { } further)
            return further.Refuse<BoundaryCondition>("no law can be added to one that is taken from exact.");

        var kind = given.Name switch { "value" => BoundaryKind.Value, "flux" => BoundaryKind.Flux, _ => BoundaryKind.Transfer };
        Coefficient? transfer = null;
        var data = given;
        if (kind == BoundaryKind.Transfer)
        {
            transfer = section.Require("transfer, which goes with ambient,", "transfer") is { } h ? coefficients.Known(h, Sign.NotNegative) : null;
            data = section.Require("ambient, which goes with transfer,", "ambient");
        }

        bool fromExact = data is not null && SaysExact(data);
        if (fromExact && !hasExact)
            return data!.Refuse<BoundaryCondition>("\"exact\" needs an exact solution: set exact in [equation].");
        var values = fromExact || data is null ? null : coefficients.Known(data);
        return (values is null && !fromExact) || (transfer is null && kind == BoundaryKind.Transfer) ? null : Shared(new(kind, values, transfer));
    }

    /// <summary>One instance for conditions that say the same.</summary>
    private BoundaryCondition Shared(BoundaryCondition condition)
    {
        Coefficient?[] parts = [new Coefficient([(int)condition.Kind], ""), condition.Data, condition.Transfer, condition.Law];
        return distinct.TryAdd(parts, condition) ? condition : distinct[parts];
    }

    private sealed record Rule(Setting Table, BoundaryCondition Condition);
}
