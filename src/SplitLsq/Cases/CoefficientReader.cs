using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Which constants a coefficient may take; for a tensor, which eigenvalues.</summary>
internal enum Sign
{
    Any,
    NotNegative,
    Positive,
}

/// <summary>Reads scalars, vectors and tensors of formulas, and checks what can be known of them before the solve.</summary>
/// <param name="mesh">Null when it could not be loaded; the checks that need it are then left out.</param>
/// <param name="end">The final time.</param>
internal sealed class CoefficientReader(MeshSummary? mesh, double end)
{
    private const double RoundOff = 1e-12;

    public Coefficient? Scalar(Setting setting, Sign sign = Sign.Any) =>
        Component(setting) is { } formula && CheckSign(setting, formula, sign, "this") ? new Coefficient([formula], setting.Origin) : null;

    /// <summary>A scalar that is given, not solved for, and so cannot depend on u.</summary>
    public Coefficient? Known(Setting setting, Sign sign = Sign.Any) => Scalar(setting, sign) is not { } scalar ? null
        : scalar.Components[0].DependsOn(Variable.U) ? setting.Refuse<Coefficient>("this may depend on x, y, z and t, but not on u.")
        : scalar;

    /// <summary>A total, which can depend on t alone.</summary>
    public Coefficient? InTime(Setting setting) => Scalar(setting) is not { } scalar ? null
        : scalar.Components[0].IsUniform ? scalar
        : setting.Refuse<Coefficient>("this is a total, so it may depend on t, but not on x, y, z or u.");

    public Coefficient? Vector(Setting setting) => mesh is not null && setting.Items.Length != mesh.Dimension && setting.Value is not TextValue { Text: ['[', ..] }
        ? setting.Expected<Coefficient>($"a list of {mesh.Dimension}, one for each axis of the mesh")
        : Components(setting.Items) is { } components ? new Coefficient(components, setting.Origin) : null;

    /// <summary>A tensor in its shortest form: a scalar, a diagonal, or a matrix by rows.</summary>
    public Coefficient? Tensor(Setting setting, Sign sign)
    {
        if (setting.Value is not ListValue)
            return Scalar(setting, sign);
        var rows = setting.Items;
        int n = mesh?.Dimension ?? Math.Clamp(rows.Length, 1, 3);
        bool full = Array.Exists(rows, row => row.Value is ListValue);
        if (rows.Length != n || (full && !Array.TrueForAll(rows, row => row.Items.Length == n)))
            return setting.Refuse<Coefficient>($"in dimension {n} this is one value, a list of {n} for a diagonal, or {n} lists of {n} for a matrix.");
        if (Components([.. rows.SelectMany(row => row.Items)]) is not { } entries || (full && !Symmetrize(setting, entries, n)))
            return null;

        Formula[] diagonal = full ? [.. entries.Where((_, i) => i % (n + 1) == 0)] : entries;
        if (!Array.TrueForAll(diagonal, entry => CheckSign(setting, entry, sign, "each entry on the diagonal")))
            return null;
        if (!full || entries.Where((_, i) => i % (n + 1) != 0).All(entry => entry.ConstantValue == 0))
            return new Coefficient(diagonal.Distinct().Count() == 1 ? diagonal[..1] : diagonal, setting.Origin);
        return Array.Exists(entries, entry => entry.ConstantValue is null) || IsDefinite(Array.ConvertAll(entries, entry => entry.ConstantValue!.Value), n, sign)
            ? new Coefficient(entries, setting.Origin)
            : setting.Refuse<Coefficient>($"the matrix is not positive {(sign == Sign.Positive ? "definite" : "semi-definite")}: its entries off the diagonal are too large.");
    }

    private static bool CheckSign(Setting setting, Formula formula, Sign sign, string subject) =>
        sign == Sign.Any || formula.ConstantValue is not { } value || value > 0 || (value == 0 && sign == Sign.NotNegative)
        || setting.Refuse<bool>($"{subject} must be {(sign == Sign.Positive ? "positive" : "zero or positive")}, not {NumberText.Show(value)}.");

    /// <summary>Tests the principal minors after scaling the diagonal to ones, so that units and anisotropy do not matter.</summary>
    private static bool IsDefinite(double[] matrix, int n, Sign sign)
    {
        double Scaled(int i, int j) => j >= n || matrix[i * n + j] == 0 ? 0 : matrix[i * n + j] / Math.Sqrt(matrix[i * n + i]) / Math.Sqrt(matrix[j * n + j]);
        double a = Scaled(0, 1), b = Scaled(0, 2), c = Scaled(1, 2);
        double[] minors = [1 - a * a, 1 - b * b, 1 - c * c, 1 + 2 * a * b * c - a * a - b * b - c * c];
        return Array.TrueForAll(minors, minor => minor > (sign == Sign.Positive ? 1e-15 : -RoundOff));
    }

    private Formula[]? Components(Setting[] items)
    {
        Formula[] components = [.. items.Select(Component).OfType<Formula>()];
        return components.Length == items.Length ? components : null;
    }

    private Formula? Component(Setting setting)
    {
        var formula = setting.Formula();
        if (formula is null || mesh is null)
            return formula;
        for (var axis = (Variable)mesh.Dimension; axis <= Variable.Z; axis++)
        {
            if (formula.DependsOn(axis) && setting.Value is TextValue)
                setting.Warn($"{"xyz"[(int)axis]} is 0 on a mesh of dimension {mesh.Dimension}.");
            formula = formula.Substitute(axis, 0);
        }

        // Once more through the setting, to refuse what has now become a constant that is not finite.
        double Extent(int axis) => axis < mesh.Dimension ? mesh.Upper[axis] - mesh.Lower[axis] : 1;
        formula = DelegateFunction.ScaleSteps(formula, [Extent(0), Extent(1), Extent(2), end]);
        return (setting with { Value = new FormulaValue(setting.Value.Place, formula) }).Formula();
    }

    /// <summary>Copies the upper triangle over the lower one, if they agree.</summary>
    private bool Symmetrize(Setting setting, Formula[] entries, int n)
    {
        for (int row = 0; row < n; row++)
        {
            for (int column = row + 1; column < n; column++)
            {
                if (!Agree(entries[row * n + column], entries[column * n + row], entries[row * n + row], entries[column * n + column]))
                    return setting.Refuse<bool>($"the matrix is not symmetric: row {row + 1}, column {column + 1} differs from row {column + 1}, column {row + 1}.");
                entries[column * n + row] = entries[row * n + column];
            }
        }

        return true;
    }

    /// <summary>Compares entries that are written differently, such as x*y and y*x, at scattered points.</summary>
    private bool Agree(Formula a, Formula b, Formula rowDiagonal, Formula columnDiagonal)
    {
        if (a == b || mesh is null)
            return true;

        // Samples would count as a use of the data, perhaps outside their range.
        if (FormulaWalk.Nodes(a, b).Exists(node => node.Function is MeasuredData))
            return false;
        var program = new FormulaProgram(a, b);
        double floor = Math.Sqrt(Math.Abs(rowDiagonal.ConstantValue ?? 0)) * Math.Sqrt(Math.Abs(columnDiagonal.ConstantValue ?? 0));
        var values = new double[2];
        for (int sample = 1; sample <= 64; sample++)
        {
            double Fraction(int prime) => sample * Math.Sqrt(prime) % 1;
            double[] Along(int axis, int prime) => axis < mesh.Dimension ? [double.Lerp(mesh.Lower[axis], mesh.Upper[axis], Fraction(prime))] : [];
            program.Evaluate(Along(0, 2), Along(1, 3), Along(2, 5), end * Fraction(7), [Fraction(11)], values);
            if (Math.Abs(values[0] - values[1]) > RoundOff * (floor + Math.Abs(values[0])) || double.IsFinite(values[0]) != double.IsFinite(values[1]))
                return false;
        }

        return true;
    }
}
