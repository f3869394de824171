using SplitLsq.Formulas;
using SplitLsq.Meshes;
using static SplitLsq.Formulas.Formula;

namespace SplitLsq.Schemes.Problems;

/// <summary>
/// Turns the jumps in u of a source or a boundary's law into steep ramps. Where u comes to rest on a jump, as under a thermostat, the source
/// takes a value in between, and no iteration could find that.
/// </summary>
internal sealed class Ramps
{
    // The width of a ramp, as a share of the span of the data and the jump together.
    private const double WidthShare = 1e-5;

    private readonly Formula width;

    private Ramps(Problem problem, MeshSummary mesh)
    {
        var data = problem.LevelsOfU(mesh);
        width = WidthShare * (Problem.SpanOf(data) + Apply(Operation.Abs, Of(Variable.U) - data.Low));
    }

    public static Problem Smooth(Problem problem, MeshSummary mesh)
    {
        var supplies = problem.AllMaterials.Select(material => material.Source).Concat(problem.AllConditions.Select(condition => condition.Law));
        bool hasSwitch = FormulaWalk.Nodes(supplies.SelectMany(supply => supply?.Components ?? [])).Exists(IsSwitch);
        return hasSwitch ? problem.WithSupplies(new Ramps(problem, mesh).Smooth) : problem;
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
