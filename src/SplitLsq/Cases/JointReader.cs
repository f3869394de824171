using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads the [contact] tables, and the [boundary] tables that are periodic.</summary>
internal sealed class JointReader(Section top, CoefficientReader coefficients)
{
    private const string Periodic = "periodic";

    private readonly Setting[] boundaries = top["boundary"]?.Entries() ?? [];

    /// <summary>Whether a [boundary] table is periodic, or only picks the faces that a periodic one names.</summary>
    public static bool Takes(Setting table, Section top) => IsPeriodic(table) || (
        table.Value is TableValue { Entries.Count: 1 } && PickReader.HasWhere(table.Value)
        && top["boundary"]!.Entries().Any(other => Entry(other, Periodic)?.Value is TextValue text && text.Text == table.Name));

    /// <summary>The problem with its joints. Its periodic faces have no other condition, which is to say that they are insulated.</summary>
    public Problem AddTo(Problem problem, CaseMesh[] meshes)
    {
        var contacts = Array.ConvertAll(top["contact"]?.Entries() ?? [], table => (table, ReadConductance(table)));
        var periods = boundaries.Where(IsPeriodic).Select(ReadPeriod).OfType<PeriodRule>().ToList();
        periods.RemoveAll(rule => periods.TakeWhile(earlier => earlier != rule).Any(rule.Mirrors));
        if (meshes is [{ Summary.Repeats.Length: > 0 } repeating, ..] && !boundaries.Any(IsPeriodic))
            repeating.Table.Warn("the file has $Periodic, but its paired faces are ordinary boundaries until a [boundary] table says periodic.");
        if (contacts.Length + periods.Count == 0 || meshes.Length == 0)
            return problem;

        var joints = Array.ConvertAll(meshes, mesh => new Joints(PlaceContacts(contacts, mesh), PlacePeriods(periods, mesh))
        {
            ContactNames = [.. contacts.Select(contact => contact.table.Name)],
        });
        foreach (var (table, _) in contacts)
            CheckMethod(table, problem, isContact: true, hasJump: true);
        foreach (var rule in periods)
            CheckMethod(rule.Other, problem, isContact: false, hasJump: rule.Jump.Components[0].ConstantValue != 0);
        return problem with
        {
            Joints = joints[0],
            FluxMeshJoints = joints[^1],
            Boundaries = Freed(problem.Boundaries, joints[0]),
            FluxMeshBoundaries = problem.FluxMeshBoundaries is { } conditions ? Freed(conditions, joints[^1]) : null,
        };
    }

    private static Setting? Entry(Setting table, string key) =>
        table.Value is TableValue ? table.Entries().FirstOrDefault(entry => entry.Name == key) : null;

    private static bool IsPeriodic(Setting table) => (Entry(table, Periodic) ?? Entry(table, "jump")) is not null;

    private static BoundaryCondition[] Freed(IReadOnlyList<BoundaryCondition> conditions, Joints joints)
    {
        var insulated = new BoundaryCondition(BoundaryKind.Flux, new Coefficient([0], "a periodic face"));
        return [.. conditions.Select((condition, label) => joints.IsPeriodic(label) ? insulated : condition)];
    }

    private static void CheckMethod(Setting joint, Problem problem, bool isContact, bool hasJump)
    {
        string what = isContact ? "a contact" : "periodic faces";
        bool hasVelocity = problem.AllMaterials.Any(material => material.Velocity is not null);
        var scheme = SchemeCatalog.Named(problem.Scheme).Scheme;
        if (scheme.SolvesForGradient)
            joint.Error($"the scheme {problem.Scheme} does not take {what}. Set time.scheme = \"auto\".");
        else if (isContact && hasVelocity && !scheme.IsImplicit)
            joint.Error($"the scheme {problem.Scheme} does not take a contact together with a velocity. Set time.scheme = \"auto\".");
        if (scheme.IsIncremental && problem.InitialFlux == InitialFlux.Interpolated && hasJump)
            joint.Error("time.initial_flux = \"interpolated\" knows nothing of a jump in u. Leave it at \"projected\".");
        if (problem.IsFluxContinuous)
            joint.Error($"elements.flux_family = \"lagrange\" does not take {what}. Choose \"rt\" or \"bdm\".");
    }

    private static Dictionary<int, Coefficient> PlaceContacts((Setting Table, Coefficient? Conductance)[] contacts, CaseMesh mesh)
    {
        var lookup = new GroupLookup<Setting>(mesh, "boundary");
        Dictionary<int, Coefficient> conductances = [];
        Dictionary<int, Setting> takers = [];
        foreach (var (table, conductance) in contacts.Where(contact => !PickReader.HasWhere(contact.Table.Value)))
        {
            int[] groups = lookup.Find(table);
            foreach (var group in groups.Select(index => lookup.Table.Groups[index]).Where(group => group.InnerCount < group.Count))
            {
                table.Error(
                    $"{group.Count - group.InnerCount} of the {group.Count} faces of {Names.Quote(group.Name)} are outer faces, but a contact "
                    + "needs a cell on either side. Join parts that touch with BooleanFragments, or give an outer face transfer in [boundary].");
            }

            foreach (int label in lookup.LabelsOf(groups))
            {
                if (!takers.TryAdd(label, table))
                    table.Error($"the contacts {Names.Quote(takers[label].Name)} and {Names.Quote(table.Name)} share faces. Keep one there.");
                else if (conductance is not null)
                    conductances[label] = conductance;
            }
        }

        return conductances;
    }

    // Null also for no resistance at all, which leaves the cells joined as they are.
    private Coefficient? ReadConductance(Setting table)
    {
        var given = new Section(table, CaseKeys.Contact).Require("conductance or resistance", CaseKeys.Contact);
        if (given is null || coefficients.Known(given, Sign.NotNegative) is not { } value)
            return null;
        return given.Name == "conductance" ? value
            : value.Components[0].ConstantValue == 0 ? null
            : new Coefficient([1 / value.Components[0]], $"{value.Origin} (as a conductance)");
    }

    private PeriodRule? ReadPeriod(Setting table)
    {
        var section = new Section(table, CaseKeys.Boundary);
        var jump = section["jump"] is { } given ? coefficients.Known(given) : new Coefficient([0], table.Origin);
        if (jump is not null && (jump.DependsOn(Variable.X) || jump.DependsOn(Variable.Y) || jump.DependsOn(Variable.Z)))
            section["jump"]!.Error("this may depend on t, but not on x, y or z.");
        var other = section.Require("periodic, which goes with jump,", Periodic);
        return other?.Text() is { } name && jump is not null ? new PeriodRule(table, other, name, jump) : null;
    }

    private Period[] PlacePeriods(List<PeriodRule> rules, CaseMesh mesh)
    {
        var lookup = new GroupLookup<Setting>(mesh, "boundary");
        var groups = lookup.Table.Groups;
        Dictionary<int, Setting> takers = [];
        foreach (var table in boundaries.Where(table => rules.Count > 0 && !Takes(table, top)))
        {
            if (table.Name == BoundaryReader.Rest && groups.All(group => group.Name != table.Name))
                continue;
            foreach (int label in lookup.LabelsOf(lookup.Find(table)))
                takers[label] = table;
        }

        int[] Claim(PeriodRule rule, Setting side)
        {
            int[] found = lookup.Find(side), labels = lookup.LabelsOf(found);
            if (found.Any(group => groups[group].InnerCount > 0))
                rule.Other.Error($"{Names.Quote(side.Name)} has faces inside the domain, and only outer faces can be periodic.");
            foreach (var taker in labels.Where(label => !takers.TryAdd(label, rule.Table)).Select(label => takers[label]).Distinct())
            {
                rule.Other.Error(ReferenceEquals(taker, rule.Table)
                    ? "a boundary cannot be periodic with its own faces. Name the boundary across from it."
                    : $"faces of {Names.Quote(side.Name)} also have the condition of [{taker.Key}] ({taker.Value.Place}). "
                        + "A periodic face takes no other, and one table serves both sides.");
            }

            return labels;
        }

        return
        [
            .. from rule in rules
               let picked = boundaries.FirstOrDefault(table => table.Name == rule.OtherName)
               let labels = Claim(rule, rule.Table)
               let otherLabels = Claim(rule, picked ?? rule.Other with { Name = rule.OtherName })
               select new Period(new PeriodicSides(rule.Table.Name, labels, rule.OtherName, otherLabels, rule.Other.Origin), rule.Jump),
        ];
    }

    private sealed record PeriodRule(Setting Table, Setting Other, string OtherName, Coefficient Jump)
    {
        /// <summary>Whether it says the same from the other side.</summary>
        public bool Mirrors(PeriodRule rule) => rule.OtherName == Table.Name && OtherName == rule.Table.Name
            && Jump.Components[0].ConstantValue + rule.Jump.Components[0].ConstantValue == 0;
    }
}
