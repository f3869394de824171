namespace SplitLsq.Formulas;

/// <summary>A user's C# function of (x, y, z, t, u), differentiated by central differences of fourth order.</summary>
/// <param name="extents">How far x, y, z and t range in the problem, where that is known.</param>
internal sealed class DelegateFunction(Func<double, double, double, double, double, double> function, double[]? extents = null)
    : ExternalFunction
{
    public const int Arity = 5;

    // Leaves about nine digits in a second derivative.
    private const double RelativeStep = 1.0 / 2048;

    /// <summary>The formula, with its delegates' steps made relative to the extents of x, y, z and t.</summary>
    public static Formula ScaleSteps(Formula formula, double[] extents) => FormulaWalk.Rewrite(
        formula,
        node => node.Function is DelegateFunction wrapped ? Formula.Call(wrapped.With(extents), [.. node.Operands]) : node);

    public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
    {
        int n = results.Length;
        for (int i = 0; i < n; i++)
            results[i] = function(arguments[i], arguments[n + i], arguments[2 * n + i], arguments[3 * n + i], arguments[4 * n + i]);
    }

    // Differences the whole call and not each argument: with u replaced by a formula in x, only the scale of x is needed.
    public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives)
    {
        var v = Formula.Of(variable);
        var step = RelativeStep * (extents is not null && variable != Variable.U
            ? extents[(int)variable]
            : Formula.Apply(Operation.Max, Formula.Apply(Operation.Abs, v), 1));
        Formula Across(double steps) => call.Substitute(variable, v + steps * step) - call.Substitute(variable, v - steps * step);
        return (8 * Across(1) - Across(2)) / (12 * step);
    }

    private DelegateFunction With(double[] known) => new(function, known);
}
