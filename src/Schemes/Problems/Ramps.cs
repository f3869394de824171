using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;
using static SplitLsq.Formulas.Formula;

namespace SplitLsq.Schemes.Problems;

/// <summary>
/// Turns the jumps in u of a source into steep ramps. Where u comes to rest on a jump, as under a thermostat, the source
/// takes a value in between, and no iteration could find that.
/// </summary>
internal sealed class Ramps
{
    // The width of a ramp, as a share of the span of the data and the jump together.
    private const double WidthShare = 1e-5;

    private readonly Formula width;

    private Ramps(Problem problem, MeshSummary mesh)
    {
        Bounds[] box = [0, 0, 0, new(0, problem.Time.End), 0];
        for (int axis = 0; axis < mesh.Dimension; axis++) box[axis] = new(mesh.Lower[axis], mesh.Upper[axis]);
        var levels = problem.Boundaries.Where(condition => condition.Kind != BoundaryKind.Flux).Select(condition => condition.Data);
        var data = problem.Materials.Select(material => material.Initial).Concat(levels).OfType<Coefficient>().Distinct()
            .Select(given => new IntervalProgram(given.Components[0]).Over(box).Values)
            .Where(range => double.IsFinite(range.Width))
            .DefaultIfEmpty(0).Aggregate((all, range) => all.With(range));
        double least = data.Width > 0 ? data.Width : 1e-3 * (data.Magnitude > 0 ? data.Magnitude : 1);
        width = WidthShare * (least + Apply(Operation.Abs, Of(Variable.U) - data.Low));
    }

    public static Problem Smooth(Problem problem, MeshSummary mesh)
    {
        if (!problem.AllMaterials.Any(material => FormulaWalk.Nodes(material.Source.Components).Exists(IsSwitch))) return problem;
        var ramps = new Ramps(problem, mesh);
        var smoothed = problem.AllMaterials.Distinct().ToDictionary(
            material => material, material => material with { Source = material.Source with { Components = [ramps.Smooth(material.Source.Components[0])] } });
        return problem with
        {
            Materials = [.. problem.Materials.Select(material => smoothed[material])],
            FluxMeshMaterials = problem.FluxMeshMaterials?.Select(material => smoothed[material]).ToArray(),
        };
    }

    private static bool IsSwitch(Formula node) => node.Operation is Operation.Less or Operation.LessOrEqual && node.DependsOn(Variable.U);

    private static Formula If(Formula test, Formula then, Formula otherwise) => Apply(Operation.If, test, then, otherwise);

    // A branch may have no value on the other side of its test. Then the jump stays.
    private static Formula Blend(Formula share, Formula then, Formula otherwise)
    {
        var blend = otherwise + share * (then - otherwise);
        var between = If(Apply(Operation.Less, Apply(Operation.Abs, blend), double.MaxValue), blend, If(Apply(Operation.Less, 0.5, share), then, otherwise));
        return If(Apply(Operation.LessOrEqual, share, 0), otherwise, If(Apply(Operation.LessOrEqual, 1, share), then, between));
    }

    private Formula Smooth(Formula source) => FormulaWalk.Fold<Formula>(source, node => node.Operands, (node, parts) =>
        IsSwitch(node) ? Ramp(parts[1] - parts[0])
        : node.Operation == Operation.If && parts[0] != node.Operands[0] ? Blend(parts[0], parts[1], parts[2])
        : node.With(parts));

    // From 0 to 1 as the margin turns positive.
    private Formula Ramp(Formula margin)
    {
        var reach = Apply(Operation.Max, width * Apply(Operation.Abs, margin.Derivative(Variable.U)), 1e-300);
        return Apply(Operation.Min, 1, Apply(Operation.Max, 0, 0.5 + margin / reach));
    }
}
