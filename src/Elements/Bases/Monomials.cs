using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>
/// The powers of 2ξ − 1 up to a degree: in total along the axes of a simplex, and in each other variable alone. Centring keeps them
/// well conditioned.
/// </summary>
internal sealed class Monomials(CellShape shape, int degree)
{
    public int[][] Exponents { get; } = [.. Lattice.Steps(shape, degree)];

    public int Count => Exponents.Length;

    /// <summary>The exponents of a monomial times one more coordinate.</summary>
    public static int[] Raised(int[] exponents, int axis) => [.. exponents.Select((power, i) => i == axis ? power + 1 : power)];

    public int IndexOf(int[] exponents) => Array.FindIndex(Exponents, other => other.AsSpan().SequenceEqual(exponents));

    public void Evaluate(Triple point, Span<double> values)
    {
        Span<double> powers = stackalloc double[3 * (degree + 1)];
        for (int axis = 0; axis < 3; axis++)
        {
            powers[axis] = 1;
            for (int power = 1; power <= degree; power++) powers[3 * power + axis] = powers[3 * power - 3 + axis] * (2 * point[axis] - 1);
        }

        int[][] exponents = Exponents;
        for (int i = 0; i < exponents.Length; i++) values[i] = powers[3 * exponents[i][0]] * powers[3 * exponents[i][1] + 1] * powers[3 * exponents[i][2] + 2];
    }

    public double[] At(Triple point)
    {
        var values = new double[Count];
        Evaluate(point, values);
        return values;
    }

    /// <summary>The coefficients of a polynomial's derivative along an axis of ξ.</summary>
    public double[] Derivative(double[] coefficients, int axis)
    {
        var derivative = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            int[] lowered = [.. Exponents[i]];
            if (lowered[axis]-- > 0) derivative[IndexOf(lowered)] = 2 * Exponents[i][axis] * coefficients[i];
        }

        return derivative;
    }
}
