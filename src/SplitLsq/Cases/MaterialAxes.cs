using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads a material's own axes, as unit vectors one after another, and turns its tensors to the mesh's.</summary>
internal static class MaterialAxes
{
    public const string Key = "axes";

    private static readonly string[] Tensors = ["diffusion", "memory", "relaxation"];

    /// <summary>From an angle in degrees about z, or from the first axis and, in 3D, a vector in the plane of the first two.</summary>
    /// <param name="dimension">Null without a mesh.</param>
    public static Coefficient? Read(Setting setting, CoefficientReader coefficients, int? dimension)
    {
        if (dimension is not { } n)
            return null;
        if (n == 1)
            return setting.Refuse<Coefficient>("a mesh of dimension 1 has no axes to turn.");
        var axes = setting.Name == "angle" ? FromAngle(setting, coefficients, n) : FromVectors(setting, coefficients, n);
        if (axes is not null && axes.Any(entry => entry.DependsOn(Variable.U)))
            return setting.Refuse<Coefficient>("this may depend on x, y, z and t, but not on u.");
        return axes is null ? null : new Coefficient(axes, setting.Origin);
    }

    /// <summary>Replaces each tensor T of a material by Qᵀ T Q, where the rows of Q are its axes.</summary>
    public static void Turn(Dictionary<string, Coefficient> values, int n)
    {
        if (!values.TryGetValue(Key, out var axes))
            return;
        foreach (string key in Tensors.Where(key => values.GetValueOrDefault(key)?.Components.Length > 1))
        {
            Formula[] own = values[key].Components, q = axes.Components, turned = new Formula[n * n];
            Formula Entry(int a, int b) => own.Length > n ? own[a * n + b] : a == b ? own[a] : 0;
            for (int i = 0; i < n; i++)
            {
                for (int j = i; j < n; j++)
                {
                    var terms = Enumerable.Range(0, n * n).Select(k => q[k / n * n + i] * q[k % n * n + j] * Entry(k / n, k % n));
                    turned[i * n + j] = turned[j * n + i] = terms.Aggregate((a, b) => a + b);
                }
            }

            values[key] = values[key] with { Components = turned };
        }
    }

    private static Formula[]? FromAngle(Setting setting, CoefficientReader coefficients, int n)
    {
        if (coefficients.Scalar(setting)?.Components[0] is not { } degrees)
            return null;
        Formula cos = Formula.Apply(Operation.Cos, Math.PI / 180 * degrees), sin = Formula.Apply(Operation.Sin, Math.PI / 180 * degrees);
        if (LooksLikeRadians(setting, degrees))
            setting.Warn("this is in degrees, but it looks like radians. If it is, multiply it by 180 / pi.");
        return n == 2 ? [cos, sin, -sin, cos] : [cos, sin, 0, -sin, cos, 0, 0, 0, 1];
    }

    // Functions of angles work in radians, so the slip is near at hand.
    private static bool LooksLikeRadians(Setting setting, Formula degrees) =>
        degrees.Operation is Operation.Atan2 or Operation.Atan or Operation.Asin or Operation.Acos
        || (setting.Value is TextValue text && !text.Text.Contains("180", StringComparison.Ordinal)
            && FormulaParser.NamesIn(text.Text).Any(name => name.ToLowerInvariant() is "pi" or "π"));

    private static Formula[]? FromVectors(Setting setting, CoefficientReader coefficients, int n)
    {
        var given = setting.Items.All(item => item.Value is ListValue) ? setting.Items : [setting];
        if (given.Length < n - 1 || given.Length > 2)
        {
            string example = n == 2 ? "[[1, 1], [-1, 1]]" : "[[1, 1, 0], [0, 0, 1]]";
            return setting.Refuse<Formula[]>($"expected the material's first and second axis, as in {example}.");
        }

        Formula[][] vectors = [.. given.Select(vector => coefficients.Vector(vector)?.Components).OfType<Formula[]>()];
        if (vectors.Length < given.Length || Unit(setting, vectors[0]) is not { } a)
            return null;
        if (vectors.Length == 1)
            return [a[0], a[1], -a[1], a[0]];
        if (Unit(setting, vectors[1]) is not { } second)
            return null;

        var cosine = Dot(a, second);
        if (Math.Abs(cosine.ConstantValue ?? 0) > 1 - 1e-12)
            return setting.Refuse<Formula[]>("the two vectors are parallel.");
        double degrees = Math.Round(double.RadiansToDegrees(Math.Acos(cosine.ConstantValue ?? 0)));
        if (Math.Abs(degrees - 90) > 1)
            setting.Warn($"the vectors are {NumberText.Show(degrees)}° apart. The second is turned until it is square to the first.");
        var b = Unit(setting, [.. second.Select((entry, axis) => entry - cosine * a[axis])])!;
        return n == 2 ? [.. a, .. b] : [.. a, .. b, a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
    }

    private static Formula[]? Unit(Setting setting, Formula[] vector)
    {
        var length = Formula.Apply(Operation.Sqrt, Dot(vector, vector));
        return length.ConstantValue is { } known && !double.IsNormal(known)
            ? setting.Refuse<Formula[]>($"an axis cannot have the length {NumberText.Show(known)}.")
            : Array.ConvertAll(vector, entry => entry / length);
    }

    private static Formula Dot(Formula[] a, Formula[] b) => a.Zip(b, (p, q) => p * q).Aggregate((p, q) => p + q);
}
