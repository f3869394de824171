using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>
/// Generates the Raviart–Thomas element of an index. Its first unknowns are, face by face, the outward flux's moments
/// against <see cref="FaceBasis"/>; the others are moments over the cell. All fluxes point outward, so no cell has signs.
/// </summary>
internal sealed class RaviartThomas
{
    public RaviartThomas(CellShape shape, int index)
    {
        var reference = ReferenceCell.Of(shape);
        int dimension = reference.Dimension;
        FaceRule = Quadrature.Rule(reference.FaceShape, 2 * index);
        FaceBasis = Lagrange.Basis(reference.FaceShape, index, FaceRule.Points);
        FaceNodes = [.. Enumerable.Range(0, reference.Faces.Length).SelectMany(face => FaceRule.Points.Select(point => reference.OnFace(face, point)))];
        var inner = Quadrature.Rule(shape, 2 * index);
        InterpolationPoints = new PointSet(shape, [.. FaceNodes, .. index > 0 ? inner.Points : []]);

        var monomials = new Monomials(shape, index + 1);
        var moments = FaceMoments(reference).Concat(InnerMoments(reference, index, inner)).ToArray();
        var spanning = Span(reference, index, monomials).ToArray();
        double[][] powers = Array.ConvertAll(InterpolationPoints.Points, monomials.At);
        double[][] mixtures = Lagrange.Inverse(Array.ConvertAll(moments, moment => Array.ConvertAll(spanning, function =>
            moment.Sum(term => function.Sum(piece => piece.Axis == term.Axis ? term.Weight * powers[term.Point][piece.Monomial] : 0)))));

        var parts = new double[1 + dimension][][];
        for (int part = 0; part <= dimension; part++) parts[part] = Array.ConvertAll(mixtures, _ => new double[monomials.Count]);
        for (int function = 0; function < mixtures.Length; function++)
        {
            for (int i = 0; i < spanning.Length; i++)
                foreach ((int axis, int monomial) in spanning[i]) parts[1 + axis][function][monomial] += mixtures[function][i];
            for (int axis = 0; axis < dimension; axis++)
                parts[0][function] = [.. parts[0][function].Zip(monomials.Derivative(parts[1 + axis][function], axis), (sum, slope) => sum + slope)];
        }

        Basis = new Basis(shape, monomials, parts, isPiola: true);
        int points = InterpolationPoints.Count;
        Interpolation = new LaneMap(moments.Length, dimension * points, (function, input) =>
            moments[function].Sum(term => term.Axis * points + term.Point == input ? term.Weight : 0));
    }

    public Basis Basis { get; }

    /// <summary>A rule on the reference face that has exactly one point for each of the face's unknowns.</summary>
    public PointSet FaceRule { get; }

    /// <summary>Nodal at the points of <see cref="FaceRule"/>, and so orthogonal.</summary>
    public Basis FaceBasis { get; }

    /// <summary>Where in the cell each face unknown sits.</summary>
    public Triple[] FaceNodes { get; }

    /// <summary>They start with <see cref="FaceNodes"/>.</summary>
    public PointSet InterpolationPoints { get; }

    /// <summary>From a reference vector field at <see cref="InterpolationPoints"/> to the unknowns.</summary>
    public LaneMap Interpolation { get; }

    /// <summary>The number of unknowns on each face and inside a cell.</summary>
    public static (int PerFace, int Inner) Counts(CellShape shape, int index)
    {
        var reference = ReferenceCell.Of(shape);
        return (Lattice.Steps(reference.FaceShape, index).Count, Enumerable.Range(0, reference.Dimension).Sum(axis => InnerTests(reference, index, axis).Count()));
    }

    // A simplex has P_k in each component, and x times the polynomials of degree k; a brick has one more degree along each component.
    private static IEnumerable<(int Axis, int Monomial)[]> Span(ReferenceCell reference, int index, Monomials monomials)
    {
        int Raised(int[] exponents, int axis) => monomials.IndexOf([.. exponents.Select((power, i) => i == axis ? power + 1 : power)]);
        int[] axes = [.. Enumerable.Range(0, reference.Dimension)];
        foreach (int[] exponents in Lattice.Steps(reference.Shape, index))
        {
            foreach (int axis in axes)
            {
                yield return [(axis, monomials.IndexOf(exponents))];
                if (!reference.IsSimplex && exponents[axis] == index) yield return [(axis, Raised(exponents, axis))];
            }

            if (reference.IsSimplex && exponents.Sum() == index) yield return Array.ConvertAll(axes, axis => (axis, Raised(exponents, axis)));
        }
    }

    private static IEnumerable<int> InnerTests(ReferenceCell reference, int index, int axis)
    {
        var exponents = Lattice.Steps(reference.Shape, index);
        return Enumerable.Range(0, exponents.Count).Where(i => (reference.IsSimplex ? exponents[i].Sum() : exponents[i][axis]) < index);
    }

    private IEnumerable<Term[]> FaceMoments(ReferenceCell reference)
    {
        var cell = reference.AsMesh();
        for (int node = 0; node < FaceNodes.Length; node++)
        {
            (int face, int point) = Math.DivRem(node, FaceRule.Count);
            var normal = FaceRule.Weights[point] / ReferenceCell.Of(reference.FaceShape).Measure * cell.AreaVector(0, face, FaceRule.Points[point]);
            yield return [.. Enumerable.Range(0, reference.Dimension).Select(axis => new Term(node, axis, normal[axis]))];
        }
    }

    private IEnumerable<Term[]> InnerMoments(ReferenceCell reference, int index, PointSet rule)
    {
        double[][] tests = Array.ConvertAll(rule.Points, new Monomials(reference.Shape, index).At);
        for (int axis = 0; axis < reference.Dimension; axis++)
        {
            foreach (int test in InnerTests(reference, index, axis))
                yield return [.. Enumerable.Range(0, rule.Count).Select(point => new Term(FaceNodes.Length + point, axis, rule.Weights[point] * tests[point][test]))];
        }
    }

    private sealed record Term(int Point, int Axis, double Weight);
}
