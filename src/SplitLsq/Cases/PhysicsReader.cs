using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads what a case says of the whole body: its symmetry, its wells, and whether it is or starts steady.</summary>
internal static class PhysicsReader
{
    public const int MaxPoints = 10_000;

    public static bool IsAxisymmetric(CaseMesh[] meshes)
    {
        Setting? Key(CaseMesh mesh) => Array.Find(mesh.Table.Entries(), entry => entry.Name == "axisymmetric");
        if (meshes.Length == 0) return false;
        bool isRevolved = Key(meshes[0])?.Switch() ?? false;
        if (meshes is [_, var ofFlux] && Key(ofFlux) is { } other && other.Switch() != isRevolved)
            other.Error("this must be as in [mesh].");
        if (!isRevolved) return false;
        var mesh = meshes[0].Summary;
        if (mesh.Dimension != 2)
            return Key(meshes[0])!.Refuse<bool>($"a body of revolution is drawn in 2D, with x as the radius, and this mesh has dimension {mesh.Dimension}.");
        return mesh.Lower[0] >= -Mesh.OnTheAxis * mesh.Upper[0]
            || Key(meshes[0])!.Refuse<bool>($"x is the radius, so it cannot be negative, and the mesh reaches x = {NumberText.Show(mesh.Lower[0])}.");
    }

    public static PointSource[] ReadPoints(Setting? tables, CoefficientReader coefficients, Func<Setting, Probe?> readPlace)
    {
        var entries = tables?.Entries() ?? [];
        if (entries.Length > MaxPoints) return tables!.Refuse<PointSource[]>($"a case may have at most {MaxPoints} points.") ?? [];
        return [.. entries.Select(table =>
        {
            var section = new Section(table, CaseKeys.Point);
            var place = section.Require("at", "at") is { } at ? readPlace(at) : null;
            var power = section.Require("power", "power") is { } total ? coefficients.InTime(total) : null;
            return place is null || power is null ? null : new PointSource(table.Name, place.Point, power, place.Origin);
        }).OfType<PointSource>()];
    }

    /// <summary>Refuses what a steady problem cannot have, drops what it does not feel, and picks its scheme.</summary>
    public static Problem AsSteady(Problem problem, Section top, Section output, CaseFindings findings)
    {
        problem = problem.WithEach(material => material with { Capacity = material.Capacity with { Components = [1] }, Relaxation = null });
        foreach (var memory in problem.AllMaterials.Select(material => material.Memory).OfType<Coefficient>())
            findings.Error(memory.Origin, "a steady problem can have no memory, which grows without end. Add [time].");
        var exact = problem.AllMaterials.Select(material => material.Exact is null ? null : material.Source with { Components = [material.Exact.U] });
        foreach (var timed in problem.Coefficients().Concat(exact.OfType<Coefficient>()).Where(given => given.DependsOn(Variable.T)))
            findings.Error(timed.Origin, "this depends on t, but the case has no [time], so it is steady. Add [time] with its end.");
        output["times"]?.Error("the case has no [time], so it is steady.");
        return problem with { Scheme = SchemeCatalog.Steady(isSplit: top["flow"] is null && SplitsInTwo(problem)).Name };
    }

    /// <summary>Refuses the elements that a body of revolution does not take, and picks those that its axis needs.</summary>
    public static Problem AsRevolved(Problem problem, Section top, MeshSummary mesh)
    {
        var elements = new Section(top["elements"], CaseKeys.Elements);
        if (problem.IsFluxContinuous)
            elements["flux_family"]!.Error("'lagrange' does not take a body of revolution. Use 'rt' or 'bdm'.");

        // The space holds r σ, so at the axis index 0 cannot hold even a constant flux.
        bool touchesAxis = mesh.Lower[0] <= Mesh.OnTheAxis * mesh.Upper[0];
        if (!touchesAxis || problem.FluxDegree() > 0) return problem;
        elements["flux"]?.Warn("at index 0 the flux is wrong by a third in the cells on the axis. Set elements.flux = 1.");
        return elements["flux"] is null ? problem with { FluxIndex = 1 } : problem;
    }

    private static bool SplitsInTwo(Problem problem) =>
        problem.AllConditions.All(condition => condition.Law?.DependsOn(Variable.U) != true)
        && problem.AllMaterials.All(material => material.Velocity is null && !material.Diffusion.DependsOn(Variable.U)
            && material.Source.Components[0].Derivative(Variable.U).ConstantValue <= 0
            && !FormulaWalk.Nodes(material.Source.Components).Exists(node => node.DependsOn(Variable.U) && node.Operation > Operation.Negate));
}
