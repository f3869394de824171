using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Sampling;

/// <summary>The polynomial that best fits values at the points of a rule, which must be exact to twice its degree.</summary>
internal sealed class PolynomialFit
{
    private readonly Monomials monomials;
    private readonly double[][] duals;

    public PolynomialFit(PointSet rule, int degree)
    {
        monomials = new Monomials(rule.Reference.Shape, degree);
        duals = rule.Duals(monomials);
    }

    /// <summary>How much each of the values counts at a place in the reference cell.</summary>
    public void SharesAt(Triple place, Span<double> shares)
    {
        Span<double> powers = stackalloc double[monomials.Count];
        monomials.Evaluate(place, powers);
        for (int point = 0; point < duals.Length; point++) shares[point] = TensorPrimitives.Dot(powers, duals[point]);
    }
}
