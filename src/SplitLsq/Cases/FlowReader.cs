using SplitLsq.Input;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>The [flow] table, with the case that it names.</summary>
/// <param name="Origin">Where that case is named.</param>
/// <param name="Inflows">Each entry of flow.inflow, and its value.</param>
internal sealed record FlowCase(CaseDocument Document, string Origin, double Factor, double[] Dispersivity, (Setting Entry, double Value)[] Inflows)
{
    /// <summary>Completes it with the problem that the document binds to.</summary>
    public Flow Bind(Problem problem)
    {
        if (!problem.Time.IsSteady) throw new InputException($"{Origin}: the flow must be steady, and this case has a [time].");
        string[] names = [.. problem.Points.Select(point => point.Name)];
        foreach ((var entry, _) in Inflows.Where(inflow => !names.Contains(inflow.Entry.Name)))
            throw new InputException($"{entry.Origin}: the flow has no [point] of this name. {(names.Length > 0 ? Names.Suggest(entry.Name, names) : "")}".Trim());
        double[] inflows = Array.ConvertAll(names, name => Inflows.FirstOrDefault(inflow => inflow.Entry.Name == name).Value);
        return new Flow(problem, Factor, Dispersivity[0], Dispersivity[1], inflows);
    }
}

/// <summary>Reads [flow].</summary>
internal static class FlowReader
{
    public static FlowCase? Read(Section top, string folder, IEnumerable<Material> materials)
    {
        if (top["flow"] is not { } table) return null;
        var section = new Section(table, CaseKeys.Flow);
        top["flux_mesh"]?.Error("a case with [flow] has one mesh. Remove [flux_mesh].");
        foreach (var velocity in materials.Select(material => material.Velocity).OfType<Coefficient>())
            table.Scope.Findings.Error(velocity.Origin, $"the velocity is already given by [flow] ({table.Value.Place}). Keep one of them.");
        if (materials.Any(material => material.Exact is not null))
            table.Error("no source can be derived from exact in a flow that has no formula. Remove exact, or give a velocity.");

        double[]? lengths = section["dispersivity"] is { } pair ? pair.Each(item => item.Number()) : [0, 0];
        if (lengths is not (null or [>= 0, >= 0]))
            lengths = section["dispersivity"]!.Expected<double[]>("two lengths that are not negative, along the flow and across it");
        var inflows = Array.ConvertAll(section["inflow"]?.Entries() ?? [], entry => (entry, entry.Number() ?? 0));
        var named = section.Require("case", "case");
        var document = named?.FilePath(folder) is { } path ? table.Scope.Findings.Try(named.Origin, () => CaseDocument.Load(path)) : null;
        if (document is null || lengths is null) return null;

        // So a study that refines this case refines its flow with it.
        foreach (var change in top["mesh"]?.Entries().Where(entry => entry.Value.Place == CaseDocument.Override) ?? [])
            if (change.Name is "cells" or "refine") document = document.With(["mesh", change.Name], change.Value);
        return new FlowCase(document, named!.Origin, section["factor"]?.Positive() ?? 1, lengths, inflows);
    }
}
