using System.Diagnostics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace SplitLsq.Formulas;

/// <summary>The meaning of each operation, on single numbers.</summary>
internal static class ScalarMath
{
    /// <summary>Operands that the operation does not have are ignored.</summary>
    public static double Apply(Operation operation, double a, double b, double c) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Power => Math.Pow(a, b),
        Operation.Negate => -a,
        Operation.Less => a < b ? 1 : 0,
        Operation.LessOrEqual => a <= b ? 1 : 0,
        Operation.Equal => a == b ? 1 : 0,
        Operation.If => a != 0 ? b : c,
        Operation.Min => Math.Min(a, b),
        Operation.Max => Math.Max(a, b),
        Operation.Abs => Math.Abs(a),
        Operation.Floor => Math.Floor(a),
        Operation.Sqrt => Math.Sqrt(a),
        Operation.Exp => Math.Exp(a),
        Operation.Log => Math.Log(a),
        Operation.Log10 => Math.Log10(a),
        Operation.Sin => Math.Sin(a),
        Operation.Cos => Math.Cos(a),
        Operation.Tan => Math.Tan(a),
        Operation.Asin => Math.Asin(a),
        Operation.Acos => Math.Acos(a),
        Operation.Atan => Math.Atan(a),
        Operation.Atan2 => Math.Atan2(a, b),
        Operation.Sinh => Math.Sinh(a),
        Operation.Cosh => Math.Cosh(a),
        Operation.Tanh => Math.Tanh(a),
        Operation.Erf or Operation.Erfc => ErrorFunction(operation, a),
        _ => throw new UnreachableException(),
    };

    // Apart, so that only formulas with erf wait for MathNet to load.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ErrorFunction(Operation operation, double a) =>
        operation == Operation.Erf ? SpecialFunctions.Erf(a) : SpecialFunctions.Erfc(a);
}
