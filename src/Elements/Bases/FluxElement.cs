using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <param name="Map">From a reference vector field at the points to a cell's unknowns.</param>
internal sealed record FluxInterpolation(PointSet Points, LaneMap Map);

/// <summary>One of the <see cref="Monomials"/>, times a factor, along one axis. A vector polynomial is a sum of these.</summary>
internal readonly record struct VectorTerm(int Axis, int[] Exponents, double Factor = 1);

/// <summary>What sets a flux element apart from those of other families.</summary>
/// <param name="Degree">The highest in the space.</param>
/// <param name="FaceDegree">That of the normal flux on a face.</param>
/// <param name="Spanning">A basis of the space.</param>
/// <param name="InnerTests">What the unknowns inside the cell are moments against.</param>
internal sealed record FluxPolynomials(CellShape Shape, int Degree, int FaceDegree, VectorTerm[][] Spanning, VectorTerm[][] InnerTests);

/// <summary>
/// Generates an element whose normal component is continuous. Its first unknowns are, face by face, the outward flux's moments
/// against the <see cref="FaceElement"/>; the others are moments over the cell. All fluxes point outward, so no cell has signs.
/// </summary>
internal sealed class FluxElement
{
    private readonly ReferenceCell reference;
    private readonly FluxPolynomials space;
    private readonly Monomials monomials;
    private readonly int[] faceStarts;

    public FluxElement(FluxPolynomials space)
    {
        this.space = space;
        reference = ReferenceCell.Of(space.Shape);
        monomials = new Monomials(space.Shape, space.Degree);
        Faces = Array.ConvertAll(reference.FaceShapes, shape => new FaceElement(shape, space.FaceDegree));
        faceStarts = [.. Faces.Select((_, face) => Faces.Take(face).Sum(earlier => earlier.Count))];
        FaceNodes = [.. Faces.SelectMany((element, face) => element.Rule.Points.Select(point => reference.OnFace(face, point)))];

        (var points, var moments) = Moments(extraDegree: 0);
        double[][] powers = Array.ConvertAll(points, monomials.At);
        var spanning = Array.ConvertAll(space.Spanning, Indexed);
        double[] OfEach(Term[] moment) => Array.ConvertAll(spanning, function => moment.Sum(term =>
            function.Sum(piece => piece.Axis == term.Axis ? term.Weight * piece.Factor * powers[term.Point][piece.Monomial] : 0)));
        double[][] mixtures = Lagrange.Inverse(Array.ConvertAll(moments, OfEach));

        var parts = new double[1 + reference.Dimension][][];
        for (int part = 0; part < parts.Length; part++) parts[part] = Array.ConvertAll(mixtures, _ => new double[monomials.Count]);
        for (int function = 0; function < mixtures.Length; function++)
        {
            for (int i = 0; i < spanning.Length; i++)
                foreach (var piece in spanning[i]) parts[1 + piece.Axis][function][piece.Monomial] += piece.Factor * mixtures[function][i];
            for (int axis = 0; axis < reference.Dimension; axis++)
            {
                double[] slope = monomials.Derivative(parts[1 + axis][function], axis);
                for (int i = 0; i < slope.Length; i++) parts[0][function][i] += slope[i];
            }
        }

        Basis = new Basis(space.Shape, monomials, parts, isPiola: true);
    }

    public Basis Basis { get; }

    /// <summary>One for each face of the cell.</summary>
    public FaceElement[] Faces { get; }

    /// <summary>Where in the cell each face unknown sits.</summary>
    public Triple[] FaceNodes { get; }

    /// <summary>The first of a face's unknowns.</summary>
    public int FirstOn(int face) => faceStarts[face];

    /// <summary>Of a cell's unknowns, those of one face.</summary>
    public ReadOnlySpan<T> On<T>(int face, ReadOnlySpan<T> ofCell) => ofCell.Slice(faceStarts[face], Faces[face].Count);

    /// <summary>Its points start with <see cref="FaceNodes"/>.</summary>
    /// <param name="extraDegree">Raises the rules of the moments. With 0, the face unknowns are values at <see cref="FaceNodes"/>.</param>
    public FluxInterpolation Interpolation(int extraDegree)
    {
        (var points, var moments) = Moments(extraDegree);
        var map = new LaneMap(moments.Length, reference.Dimension * points.Length, (function, input) =>
            moments[function].Sum(term => term.Axis * points.Length + term.Point == input ? term.Weight : 0));
        return new FluxInterpolation(new PointSet(reference.Shape, points), map);
    }

    private (int Axis, int Monomial, double Factor)[] Indexed(VectorTerm[] function) =>
        Array.ConvertAll(function, term => (term.Axis, monomials.IndexOf(term.Exponents), term.Factor));

    private (Triple[] Points, Term[][] Moments) Moments(int extraDegree)
    {
        int degree = 2 * space.FaceDegree + extraDegree;
        List<Triple> points = [.. FaceNodes];
        List<Term[]> moments = [];
        for (int face = 0; face < Faces.Length; face++)
        {
            var rule = Quadrature.Rule(reference.FaceShapes[face], degree);
            moments.AddRange(FaceMoments(face, rule, points.Count));
            foreach (var point in rule.Points) points.Add(reference.OnFace(face, point));
        }

        if (space.InnerTests.Length == 0) return ([.. points], [.. moments]);
        var inner = Quadrature.Rule(reference.Shape, degree);
        return ([.. points, .. inner.Points], [.. moments, .. InnerMoments(inner, points.Count)]);
    }

    private IEnumerable<Term[]> FaceMoments(int face, PointSet rule, int firstPoint)
    {
        var normal = 1 / rule.Reference.Measure * reference.AsMesh().AreaVector(0, face, default);
        double[][] tests = Faces[face].Basis.Tabulate(0, rule.Points);
        return Enumerable.Range(0, Faces[face].Count).Select(test => (
            from point in Enumerable.Range(0, rule.Count)
            from axis in Enumerable.Range(0, reference.Dimension)
            select new Term(firstPoint + point, axis, rule.Weights[point] * tests[point][test] * normal[axis])).ToArray());
    }

    private IEnumerable<Term[]> InnerMoments(PointSet rule, int firstPoint)
    {
        double[][] powers = Array.ConvertAll(rule.Points, monomials.At);
        return space.InnerTests.Select(test => (
            from piece in Indexed(test)
            from point in Enumerable.Range(0, rule.Count)
            let value = piece.Factor * powers[point][piece.Monomial]
            select new Term(firstPoint + point, piece.Axis, rule.Weights[point] * value)).ToArray());
    }

    private sealed record Term(int Point, int Axis, double Weight);
}
