using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>The polynomials that the normal flux has on a face of one shape, and so its multipliers too.</summary>
internal sealed class FaceElement
{
    public FaceElement(CellShape shape, int degree)
    {
        Rule = Quadrature.Rule(shape, 2 * degree);
        Basis = Lagrange.Basis(shape, degree, Rule.Points);
        Means = Array.ConvertAll(Rule.Weights, weight => weight / Rule.Reference.Measure);
    }

    /// <summary>A rule on the reference face that has exactly one point for each unknown.</summary>
    public PointSet Rule { get; }

    /// <summary>Nodal at the points of <see cref="Rule"/>, and so orthogonal.</summary>
    public Basis Basis { get; }

    /// <summary>Of each function, over the face.</summary>
    public double[] Means { get; }

    public int Count => Means.Length;
}
