using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads [time]: the steps, and a scheme that takes the equation's terms.</summary>
internal static class TimeReader
{
    public const int MaxSteps = 1_000_000_000;
    private const string Auto = "auto";

    public static string[] SchemeNames => [Auto, .. SchemeCatalog.All.Select(scheme => scheme.Name)];

    public static int? ReadSteps(Section time, double? end)
    {
        var given = time["steps"] ?? time["step"];
        if (given?.Name != "step")
            return given?.Whole(1, MaxSteps);
        if (given.Positive() is not { } step || end is not { } total)
            return null;

        double steps = total / step, fewer = Math.Max(1, Math.Floor(steps)), more = Math.Max(1, Math.Ceiling(steps));
        if (steps > MaxSteps)
            return given.Refuse<int?>($"this makes {NumberText.Show(steps)} steps; the limit is {MaxSteps}.");
        if (steps > 0.5 && Math.Abs(steps - Math.Round(steps)) <= 1e-9 * steps)
            return (int)Math.Round(steps);
        var choices = new[] { fewer, more }.Distinct().Select(count => $"steps = {NumberText.Show(count)} (a step of {NumberText.Show(total / count)})");
        return given.Refuse<int?>(
            $"{NumberText.Show(step)} does not divide end = {NumberText.Show(total)}. Give {string.Join(" or ", choices)}, or end = {NumberText.Show(more * step)}.");
    }

    public static bool IsAuto(Section time) => time["scheme"]?.Word(SchemeNames) is null or Auto;

    public static string ReadScheme(Section top, Section time, MaterialReader materials, IEnumerable<BoundaryCondition> conditions)
    {
        var uses = materials.All.SelectMany(TermsOf).ToList();
        foreach (var law in conditions.Select(condition => condition.Law).Where(law => law?.DependsOn(Variable.U) == true).Distinct())
        {
            uses.Add(new TermUse(Terms.Iterated, "a boundary's law that depends on u", law!.Origin));
            top["flux_mesh"]?.Error($"the law at {law.Origin} depends on u, which needs both halves on one mesh. Remove [flux_mesh].");
        }

        if (top["flow"] is { } flow) uses.Add(new TermUse(Terms.Iterated, "a flow from another case", flow.Origin));
        if (materials.SteadyStart is { } start) uses.Add(new TermUse(Terms.Iterated, "a steady start", start.Origin));
        var all = uses.Aggregate(Terms.None, (terms, use) => terms | use.Term);
        if (time["scheme"] is not { } setting || setting.Word(SchemeNames) is not { } name || name == Auto)
            return SchemeCatalog.Auto(all, needsBalancingFlux: (time["steps"] ?? time["step"]) is null || time["bounded"]?.Switch() == true).Name;

        var scheme = SchemeCatalog.Named(name);
        foreach (var use in uses.Where(use => !scheme.Takes.HasFlag(use.Term)))
        {
            string[] takers = Takers(use.Term), forAll = Takers(all);
            string narrowed = forAll.Length < takers.Length ? $" Those that take the whole case: {Names.List(forAll)}." : "";
            setting.Scope.Findings.Error(use.Origin, $"the scheme {name} ({setting.Value.Place}) does not take {use.Description}. Schemes that do: {Names.List(takers)}.{narrowed}");
        }

        if (name == "liu")
            top["flux_mesh"]?.Error($"the scheme liu ({setting.Value.Place}) has all its unknowns on one mesh. Remove [flux_mesh], or choose from {Names.List([.. Takers(all).Except([name])])}.");
        return name;
    }

    private static string[] Takers(Terms terms) => [.. SchemeCatalog.All.Where(scheme => scheme.Takes.HasFlag(terms)).Select(scheme => scheme.Name)];

    private static IEnumerable<TermUse> TermsOf(Material material)
    {
        if (material.Capacity.Components[0].ConstantValue != 1)
            yield return new TermUse(Terms.Capacity, "a capacity other than 1", material.Capacity.Origin);
        if (material.Melting is { } melting)
            yield return new TermUse(Terms.Iterated, "latent heat", melting.Latent.Origin);
        if (material.Velocity is { } velocity)
            yield return new TermUse(Terms.Velocity, "a velocity", velocity.Origin);
        if (material.Memory is { } memory)
            yield return new TermUse(Terms.Memory, "memory", memory.Origin);
        if (material.Relaxation is { } relaxation)
            yield return new TermUse(Terms.Relaxation, "relaxation", relaxation.Origin);
        foreach (var coefficient in new[] { material.Capacity, material.Diffusion, material.Velocity, material.Memory, material.Relaxation, material.Source })
        {
            if (coefficient?.Components.Any(component => component.DependsOn(Variable.U)) == true)
                yield return new TermUse(Terms.Nonlinear, "a term that depends on u", coefficient.Origin);
        }
    }

    private sealed record TermUse(Terms Term, string Description, string Origin);
}
