using SplitLsq.Elements;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Sampling;

internal static class FaceRule
{
    /// <summary>A quadrature rule whose weights add up to 1.</summary>
    public static PointSet Of(CellShape shape, int degree)
    {
        var rule = Quadrature.Rule(shape, degree);
        return new PointSet(shape, rule.Points, Array.ConvertAll(rule.Weights, weight => weight / rule.Reference.Measure));
    }
}
