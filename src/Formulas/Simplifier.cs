namespace SplitLsq.Formulas;

/// <summary>The rules applied as a formula is built. None reorders arithmetic, so none changes how a result is rounded.</summary>
internal static class Simplifier
{
    /// <summary>A simpler formula for the operation on these operands, or null when there is none.</summary>
    public static Formula? Simplify(Operation operation, Formula[] operands)
    {
        Formula a = operands[0], b = operands[Math.Min(1, operands.Length - 1)], c = operands[^1];
        if (a.ConstantValue is { } first && b.ConstantValue is { } second && c.ConstantValue is { } third)
            return ScalarMath.Apply(operation, first, second, third);

        return (operation, a.ConstantValue, b.ConstantValue) switch
        {
            (Operation.Add, 0, _) or (Operation.Multiply, 1, _) => b,
            (Operation.Add or Operation.Subtract, _, 0) => a,
            (Operation.Multiply or Operation.Divide or Operation.Power, _, 1) => a,
            (Operation.Subtract, 0, _) or (Operation.Multiply, -1, _) => -b,
            (Operation.Multiply or Operation.Divide, _, -1) => -a,
            (Operation.Multiply or Operation.Divide, 0, _) or (Operation.Multiply, _, 0) => Formula.Constant(0),
            (Operation.Subtract, _, _) when a == b => Formula.Constant(0),
            (Operation.Power, _, 0) => Formula.Constant(1),
            (Operation.Add, _, _) when b.Operation == Operation.Negate => a - b.Operands[0],
            (Operation.Subtract, _, _) when b.Operation == Operation.Negate => a + b.Operands[0],
            (Operation.Negate, _, _) when a.Operation == Operation.Negate => a.Operands[0],
            (Operation.If, { } test, _) => test != 0 ? b : c,
            (Operation.If, _, _) when b == c => b,
            _ => null,
        };
    }
}
