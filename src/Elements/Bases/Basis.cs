using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>
/// Polynomials on a reference cell. Each has a scalar part and a vector part: value and gradient for Lagrange functions,
/// divergence and value for Raviart–Thomas functions.
/// </summary>
/// <param name="parts">For the scalar part and then each axis of the vector part: each function's coefficients on the monomials.</param>
internal sealed class Basis(CellShape shape, Monomials monomials, double[][][] parts, bool isPiola)
{
    public CellShape Shape => shape;

    public int Count => parts[0].Length;

    /// <summary>Whether it is mapped to a cell so as to keep fluxes through faces, rather than values.</summary>
    public bool IsPiola => isPiola;

    /// <summary>Part 0 is the scalar part, and part 1 + axis a component of the vector part.</summary>
    public void Evaluate(int part, Triple point, Span<double> values)
    {
        Span<double> powers = stackalloc double[monomials.Count];
        monomials.Evaluate(point, powers);
        for (int function = 0; function < Count; function++)
        {
            double[] coefficients = parts[part][function];
            double sum = 0;
            for (int i = 0; i < coefficients.Length; i++) sum += coefficients[i] * powers[i];
            values[function] = sum;
        }
    }

    /// <summary>A part's value for each point and each function.</summary>
    public double[][] Tabulate(int part, Triple[] points) => Array.ConvertAll(points, point =>
    {
        var values = new double[Count];
        Evaluate(part, point, values);
        return values;
    });
}
