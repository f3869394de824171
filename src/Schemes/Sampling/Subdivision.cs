using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Sampling;

/// <summary>A quadrature rule for one cell or face that is refined wherever a formula is too rough for the plain rule.</summary>
/// <param name="plain">The rule on the reference shape.</param>
internal sealed class Subdivision(PointSet plain)
{
    // An edge in the data is never resolved, and a smooth peak is. A small spot has few rough pieces, so it is followed deep.
    private const int MostBrokenPieces = 160, MostSteepPieces = 2500, DeepestLevel = 36;

    // A jump along a side of the box belongs to the neighbour.
    private const double Inset = 1e-7;

    private readonly Lattice halves = new(plain.Reference.Shape, 2);

    /// <summary>Whether a formula is too rough for a plain rule in this box, or in pieces with this share of its width.</summary>
    public static bool IsRough(IntervalProgram formula, Triple lower, Triple upper, double t, double share = 1, double inset = Inset) =>
        RoughnessIn(formula, lower, upper, t, share, inset) > Roughness.Bent;

    /// <summary>The points and weights on the reference shape; null if the plain rule will do.</summary>
    /// <param name="place">From the reference shape to space.</param>
    public List<(Triple Point, double Weight)>? Rule(IntervalProgram formula, double t, Func<Triple, Triple> place)
    {
        int most = MostSteepPieces;
        bool IsRoughPiece(Triple[] corners)
        {
            Triple lower = place(corners[0]), upper = lower;
            foreach (var corner in corners.AsSpan(1))
            {
                var point = place(corner);
                (lower, upper) = (Triple.Min(lower, point), Triple.Max(upper, point));
            }

            var roughness = RoughnessIn(formula, lower, upper, t, share: 1, Inset);
            if (roughness.HasFlag(Roughness.Broken)) most = MostBrokenPieces;
            return roughness > Roughness.Bent;
        }

        List<Triple[]> rough = [Array.ConvertAll(plain.Reference.Vertices, vertex => Triple.From(vertex))];
        if (!IsRoughPiece(rough[0])) return null;
        var rule = new List<(Triple, double)>();
        double share = 1;
        for (int level = 0; level < DeepestLevel && rough.Count > 0 && rough.Count <= most; level++)
        {
            most = MostSteepPieces;
            share /= halves.Children.Length;
            var pieces = rough.SelectMany(Halve).ToLookup(IsRoughPiece);
            foreach (var piece in pieces[false]) AddPlainRule(rule, piece, share);
            rough = [.. pieces[true]];
        }

        foreach (var piece in rough) AddPlainRule(rule, piece, share);
        return rule;
    }

    private static Roughness RoughnessIn(IntervalProgram formula, Triple lower, Triple upper, double t, double share, double inset)
    {
        var margin = inset * (upper - lower);
        (lower, upper) = (lower + margin, upper - margin);
        return formula.Over([new(lower.X, upper.X), new(lower.Y, upper.Y), new(lower.Z, upper.Z), t, Bounds.Everything], share).Roughness;
    }

    private IEnumerable<Triple[]> Halve(Triple[] corners)
    {
        Triple[] points = Array.ConvertAll(halves.Points, point => Inside(corners, point));
        return halves.Children.Select(child => Array.ConvertAll(child, corner => points[corner]));
    }

    private void AddPlainRule(List<(Triple, double)> rule, Triple[] corners, double share)
    {
        for (int point = 0; point < plain.Count; point++) rule.Add((Inside(corners, plain.Points[point]), share * plain.Weights[point]));
    }

    private Triple Inside(Triple[] corners, Triple point)
    {
        Triple sum = default;
        for (int i = 0; i < corners.Length; i++) sum += plain.Reference.VertexWeight(i, [point.X, point.Y, point.Z]) * corners[i];
        return sum;
    }
}
