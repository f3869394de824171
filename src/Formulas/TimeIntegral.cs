using MathNet.Numerics.Integration;
using static SplitLsq.Formulas.Formula;

namespace SplitLsq.Formulas;

/// <summary>
/// Integrates from 0 to t, term by term. Factors without t come out; powers of t, and exp, sin, cos, sinh and cosh of a
/// linear argument, have closed forms; what is left gets a Gauss rule, itself written as a formula.
/// </summary>
internal static class TimeIntegral
{
    /// <summary>Reaches round-off for about ten periods of a sine, or a decay by e¹⁰⁰.</summary>
    public const int GaussPoints = 32;

    private static readonly Formula T = Formula.Of(Variable.T);

    public static Formula Of(Formula integrand)
    {
        var factors = new Dictionary<Formula, Factors>();
        foreach (var node in FormulaWalk.Nodes(integrand))
            factors[node] = Separate(node, factors);

        bool IsScaled(Formula node, out Factors split) => factors.TryGetValue(node, out split!) && split.Varying != node;
        return FormulaWalk.Fold<Formula>(
            integrand,
            node => !node.DependsOn(Variable.T) ? []
                : node.Operation is Operation.Add or Operation.Subtract ? node.Operands
                : IsScaled(node, out var split) ? [split.Varying] : [],
            (node, integrals) => !node.DependsOn(Variable.T) ? node * T
                : node.Operation is Operation.Add or Operation.Subtract ? node.With(integrals)
                : IsScaled(node, out var split) ? split.Steady * integrals[0] : ClosedForm(node) ?? Gauss(node));
    }

    private static Factors Separate(Formula node, Dictionary<Formula, Factors> known)
    {
        if (!node.DependsOn(Variable.T))
            return new Factors(node, 1);
        if (node.Operation is not (Operation.Multiply or Operation.Divide or Operation.Negate))
            return new Factors(1, node);
        Factors a = known[node.Operands[0]], b = known[node.Operands[^1]];
        return node.Operation == Operation.Negate
            ? new Factors(-a.Steady, a.Varying)
            : new Factors(node.With([a.Steady, b.Steady]), node.With([a.Varying, b.Varying]));
    }

    // Written as products, because the usual differences lose all digits when the rate times t is small.
    private static Formula? ClosedForm(Formula f)
    {
        if (f == T)
            return T * T / 2;
        if (f.Operation == Operation.Sqrt && f.Operands[0] == T)
            return Apply(Operation.Power, T, 1.5) / 1.5;
        if (f.Operation == Operation.Power && f.Operands[0] == T && f.Operands[1].ConstantValue is > -1 and { } power)
            return Apply(Operation.Power, T, power + 1) / (power + 1);
        if (f.Operation is not (Operation.Exp or Operation.Sin or Operation.Cos or Operation.Sinh or Operation.Cosh)
            || Rate(f.Operands[0]) is not { } rate)
        {
            return null;
        }

        Formula half = rate / 2 * T, middle = f.Substitute(Variable.T, T / 2);
        return f.Operation switch
        {
            Operation.Exp => Apply(Operation.Tanh, half) / rate * (f + f.Substitute(Variable.T, 0)),
            Operation.Sin or Operation.Cos => 2 / rate * Apply(Operation.Sin, half) * middle,
            _ => 2 / rate * Apply(Operation.Sinh, half) * middle,
        };
    }

    /// <summary>The constant a, not zero, of an argument a t + b.</summary>
    private static double? Rate(Formula argument)
    {
        bool smooth = FormulaWalk.Nodes(argument).TrueForAll(node => !node.DependsOn(Variable.T) || node.Operation
            is Operation.Variable or Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide or Operation.Negate);
        return smooth && argument.Derivative(Variable.T).ConstantValue is { } rate and not 0 ? rate : null;
    }

    private static Formula Gauss(Formula f)
    {
        var rule = new GaussLegendreRule(0, 1, GaussPoints);
        Formula sum = 0;
        for (int i = 0; i < GaussPoints; i++)
            sum += rule.GetWeight(i) * f.Substitute(Variable.T, rule.GetAbscissa(i) * T);
        return T * sum;
    }

    /// <summary>A formula as a product, of which only the second factor depends on t.</summary>
    private sealed record Factors(Formula Steady, Formula Varying);
}
