using System.Globalization;
using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>What a coefficient must be at every point, besides finite.</summary>
internal enum Sign
{
    Any,
    NotNegative,
    Positive,
}

/// <summary>A coefficient that is ready to evaluate, and that stops the run with the cause, the place and the time if it goes bad.</summary>
internal sealed class CompiledCoefficient
{
    private const double SemidefiniteSlack = 1e-12;

    private readonly string origin;
    private readonly int dimension;
    private readonly ValueKind kind;
    private readonly Sign sign;
    private readonly Formula[] outputs;
    private readonly bool isConstant;
    private bool isChecked;

    /// <param name="kind">A tensor with one component becomes a scalar.</param>
    public CompiledCoefficient(Coefficient coefficient, int dimension, ValueKind kind = ValueKind.Scalar, Sign sign = Sign.Any)
    {
        var parts = coefficient.Components;
        (origin, this.dimension, this.sign) = (coefficient.Origin, dimension, sign);
        this.kind = kind == ValueKind.Tensor && parts.Length == 1 ? ValueKind.Scalar : kind;
        outputs = this.kind != ValueKind.Tensor ? parts : Array.ConvertAll(Symmetric.Entries(dimension), entry =>
            parts.Length > dimension ? parts[entry.Row * dimension + entry.Column] : entry.Row == entry.Column ? parts[entry.Row] : Formula.Constant(0));
        DependsOnU = parts.Any(part => part.DependsOn(Variable.U));
        isConstant = parts.All(part => part.ConstantValue is not null);
    }

    public bool DependsOnU { get; }

    private FormulaProgram Program => field ??= new FormulaProgram(outputs);

    public Values At(CellMap cells, double t, in Values state = default)
    {
        var values = cells.Workspace.New(kind);
        if (isConstant && isChecked)
        {
            for (int i = 0; i < outputs.Length; i++)
                foreach (ref var entry in values[i]) entry = new Lanes(outputs[i].ConstantValue!.Value);
            return values;
        }

        var position = cells.Position;
        Span<double> Along(int axis) => axis < dimension ? Lanes.Numbers(position[axis]) : default;
        var u = DependsOnU && !state.IsZero ? Lanes.Numbers(state[0]) : default;
        var results = Lanes.Numbers(values.All);
        Program.Evaluate(Along(0), Along(1), Along(2), t, u, results);
        if (!values.IsFinite() || (sign != Sign.Any && !values.IsPositive())) Check(Along(0), Along(1), Along(2), t, u, results);
        isChecked = true;
        return values;
    }

    /// <summary>At any points, as <see cref="FormulaProgram.Evaluate"/> does.</summary>
    public void At(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, double t, ReadOnlySpan<double> u, Span<double> results)
    {
        Program.Evaluate(x, y, z, t, u, results);
        Check(x, y, z, t, DependsOnU ? u : default, results);
    }

    private static string Text(double number) => number.ToString("G6", CultureInfo.InvariantCulture);

    private void Check(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, double t, ReadOnlySpan<double> u, ReadOnlySpan<double> results)
    {
        Span<double> value = stackalloc double[outputs.Length];
        for (int point = 0; point < x.Length; point++)
        {
            bool finite = true;
            for (int i = 0; i < value.Length; i++) finite &= double.IsFinite(value[i] = results[i * x.Length + point]);
            if (finite && HasSign(value)) continue;

            var place = new Triple(x[point], y.IsEmpty ? 0 : y[point], z.IsEmpty ? 0 : z[point]);
            string where = $"at {place.Describe(dimension)}, t = {Text(t)}" + (u.IsEmpty ? "" : $", where u = {Text(u[point])}");
            string shown = value.Length == 1 ? Text(value[0]) : $"[{string.Join(", ", Array.ConvertAll(value.ToArray(), Text))}]";
            if (!finite) throw new SolveException($"{origin} is not finite {where}: it is {shown}.");
            string wanted = kind == ValueKind.Tensor
                ? (sign == Sign.Positive ? "is not positive definite" : "is not positive semi-definite")
                : (sign == Sign.Positive ? "is not positive" : "is negative");
            string message = $"{origin} {wanted} {where}: {(kind == ValueKind.Tensor ? "its lower triangle is" : "it is")} {shown}.";
            throw DependsOnU ? new SolveException(message) : new InputException(message);
        }
    }

    private bool HasSign(ReadOnlySpan<double> value)
    {
        if (sign == Sign.Any) return true;
        if (kind == ValueKind.Scalar) return value[0] > 0 || (sign == Sign.NotNegative && value[0] == 0);
        if (sign == Sign.NotNegative && !value.ContainsAnyExcept(0.0)) return true;

        // The pivots of Gaussian elimination are all positive just when the matrix is positive definite.
        double trace = value[0] + value[2] + (dimension > 2 ? value[5] : 0), shift = sign == Sign.Positive ? 0 : SemidefiniteSlack * trace;
        double first = value[0] + shift, second = value[2] + shift - value[1] * value[1] / first;
        if (!(first > 0 && second > 0) || dimension == 2) return first > 0 && second > 0;
        double coupling = value[4] - value[3] * value[1] / first;
        return value[5] + shift - value[3] * value[3] / first - coupling * coupling / second > 0;
    }
}
