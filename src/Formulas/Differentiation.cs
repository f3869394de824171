using System.Diagnostics;
using static SplitLsq.Formulas.Formula;

namespace SplitLsq.Formulas;

/// <summary>The rules of the derivative.</summary>
internal static class Differentiation
{
    public static Formula Of(Formula formula, Variable variable) => FormulaWalk.Fold<Formula>(
        formula,
        node => node.DependsOn(variable) ? node.Operands : [],
        (node, derivatives) => !node.DependsOn(variable) ? 0
            : node.Operation == Operation.Variable ? 1
            : node.Function?.Derivative(node, variable, derivatives) ?? Rule(node, derivatives));

    private static Formula Rule(Formula f, Formula[] derivatives)
    {
        Formula a = f.Operands[0], b = f.Operands[^1], da = derivatives[0], db = derivatives[^1];
        return f.Operation switch
        {
            Operation.Add => da + db,
            Operation.Subtract => da - db,
            Operation.Multiply => da * b + a * db,
            Operation.Divide => (da - f * db) / b,
            Operation.Power => b * Apply(Operation.Power, a, b - 1) * da + (db.ConstantValue == 0 ? 0 : Apply(Operation.Log, a) * f * db),
            Operation.Negate => -da,
            Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.Floor => 0,
            Operation.If => Apply(Operation.If, a, derivatives[1], derivatives[2]),
            Operation.Min => IfLess(b, a, db, da),
            Operation.Max => IfLess(a, b, db, da),
            Operation.Abs => IfLess(a, 0, -da, da),
            Operation.Sqrt => da / (2 * f),
            Operation.Exp => f * da,
            Operation.Log => da / a,
            Operation.Log10 => da / (Math.Log(10) * a),
            Operation.Sin => da * Apply(Operation.Cos, a),
            Operation.Cos => -da * Apply(Operation.Sin, a),
            Operation.Tan => da * (1 + f * f),
            Operation.Asin => da / Apply(Operation.Sqrt, 1 - a * a),
            Operation.Acos => -da / Apply(Operation.Sqrt, 1 - a * a),
            Operation.Atan => da / (1 + a * a),
            Operation.Atan2 => (da * b - a * db) / (a * a + b * b),
            Operation.Sinh => da * Apply(Operation.Cosh, a),
            Operation.Cosh => da * Apply(Operation.Sinh, a),
            Operation.Tanh => da * (1 - f * f),
            Operation.Erf => da * Bell(a),
            Operation.Erfc => -da * Bell(a),
            _ => throw new UnreachableException(),
        };
    }

    private static Formula IfLess(Formula a, Formula b, Formula then, Formula otherwise) =>
        Apply(Operation.If, Apply(Operation.Less, a, b), then, otherwise);

    private static Formula Bell(Formula a) => 2 / Math.Sqrt(Math.PI) * Apply(Operation.Exp, -(a * a));
}
