using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <param name="Map">From a reference vector field at the points to a cell's unknowns.</param>
internal sealed record FluxInterpolation(PointSet Points, LaneMap Map);

/// <summary>
/// Generates the Raviart–Thomas element of an index. Its first unknowns are, face by face, the outward flux's moments
/// against <see cref="FaceBasis"/>; the others are moments over the cell. All fluxes point outward, so no cell has signs.
/// </summary>
internal sealed class RaviartThomas
{
    private readonly ReferenceCell reference;
    private readonly int index;

    public RaviartThomas(CellShape shape, int index)
    {
        (reference, this.index) = (ReferenceCell.Of(shape), index);
        int dimension = reference.Dimension;
        FaceRule = Quadrature.Rule(reference.FaceShape, 2 * index);
        FaceBasis = Lagrange.Basis(reference.FaceShape, index, FaceRule.Points);
        FaceNodes = [.. OnEachFace(FaceRule)];

        var monomials = new Monomials(shape, index + 1);
        (var points, var moments) = Moments(extraDegree: 0);
        var spanning = Span(reference, index, monomials).ToArray();
        double[][] powers = Array.ConvertAll(points, monomials.At);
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
    }

    public Basis Basis { get; }

    /// <summary>A rule on the reference face that has exactly one point for each of the face's unknowns.</summary>
    public PointSet FaceRule { get; }

    /// <summary>Nodal at the points of <see cref="FaceRule"/>, and so orthogonal.</summary>
    public Basis FaceBasis { get; }

    /// <summary>Where in the cell each face unknown sits.</summary>
    public Triple[] FaceNodes { get; }

    /// <summary>Its points start with <see cref="FaceNodes"/>.</summary>
    /// <param name="extraDegree">Raises the rules for the moments. With 0, the face unknowns are values at <see cref="FaceNodes"/>.</param>
    public FluxInterpolation Interpolation(int extraDegree)
    {
        (var points, var moments) = Moments(extraDegree);
        return new FluxInterpolation(new PointSet(reference.Shape, points), new LaneMap(moments.Length, reference.Dimension * points.Length, (function, input) =>
            moments[function].Sum(term => term.Axis * points.Length + term.Point == input ? term.Weight : 0)));
    }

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

    private IEnumerable<Triple> OnEachFace(PointSet rule) =>
        Enumerable.Range(0, reference.Faces.Length).SelectMany(face => rule.Points.Select(point => reference.OnFace(face, point)));

    private (Triple[] Points, Term[][] Moments) Moments(int extraDegree)
    {
        PointSet onFace = Quadrature.Rule(reference.FaceShape, 2 * index + extraDegree), inner = Quadrature.Rule(reference.Shape, 2 * index + extraDegree);
        Triple[] onFaces = [.. FaceNodes, .. OnEachFace(onFace)];
        return ([.. onFaces, .. index > 0 ? inner.Points : []], [.. FaceMoments(onFace, FaceNodes.Length), .. InnerMoments(inner, onFaces.Length)]);
    }

    private IEnumerable<Term[]> FaceMoments(PointSet rule, int firstPoint)
    {
        var cell = reference.AsMesh();
        double[][] tests = FaceBasis.Tabulate(0, rule.Points);
        for (int node = 0; node < FaceNodes.Length; node++)
        {
            (int face, int test) = Math.DivRem(node, FaceRule.Count);
            var terms = new List<Term>();
            for (int point = 0; point < rule.Count; point++)
            {
                var normal = rule.Weights[point] * tests[point][test] / ReferenceCell.Of(reference.FaceShape).Measure * cell.AreaVector(0, face, rule.Points[point]);
                for (int axis = 0; axis < reference.Dimension; axis++) terms.Add(new Term(firstPoint + face * rule.Count + point, axis, normal[axis]));
            }

            yield return [.. terms];
        }
    }

    private IEnumerable<Term[]> InnerMoments(PointSet rule, int firstPoint)
    {
        double[][] tests = Array.ConvertAll(rule.Points, new Monomials(reference.Shape, index).At);
        for (int axis = 0; axis < reference.Dimension; axis++)
        {
            foreach (int test in InnerTests(reference, index, axis))
                yield return [.. Enumerable.Range(0, rule.Count).Select(point => new Term(firstPoint + point, axis, rule.Weights[point] * tests[point][test]))];
        }
    }

    private sealed record Term(int Point, int Axis, double Weight);
}
