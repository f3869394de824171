using System.Runtime.Intrinsics;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>A candidate at one point.</summary>
internal readonly record struct FieldValues(double U, Triple Gradient, Triple Flux, double Divergence, double CellValue);

/// <summary>The geometry at one point of a rule.</summary>
/// <param name="Measure">The volume or the area that it stands for.</param>
/// <param name="Allowance">
/// At least 1. With it, the rule's sum is at least the integral of a polynomial's square over r, which the flux of a body of
/// revolution brings in.
/// </param>
/// <param name="Turn">2πr, or 1.</param>
internal readonly record struct RulePoint(double Measure, double Allowance, double Turn, Triple Normal);

/// <summary>Evaluates candidates at the points of a rule in one cell or on one face after another.</summary>
internal sealed class PointSampler(Domain domain)
{
    private readonly Mesh mesh = domain.Mesh;
    private readonly Dictionary<int, Stencil> stencils = [];
    private readonly double[] nodes = new double[domain.USpace.Stride];
    private Map[] maps = [];
    private double[] x = [], y = [], z = [];
    private int face;

    public CellOutline Outline { get; } = new(domain);

    /// <summary>Of the cell or the face.</summary>
    public Hull Corners { get; private set; } = new();

    public Stencil Stencil { get; private set; } = null!;

    public int Count => Stencil.Points.Length;

    public RulePoint[] Points { get; private set; } = [];

    private Hull FaceCorners { get; } = new();

    /// <param name="onFace">Or <see cref="Stencil.Inside"/>.</param>
    public void MoveTo(int cell, int onFace)
    {
        Outline.Load(cell);
        (face, Corners) = (onFace, onFace == Stencil.Inside ? Outline.Corners : FaceCorners);
        if (onFace == Stencil.Inside) return;
        FaceCorners.Clear();
        foreach (int corner in Outline.Reference.Faces[onFace]) FaceCorners.Add(Outline.Corners[corner]);
    }

    /// <summary>Takes a rule that is exact for the square of a field times a polynomial of one degree, and of a polynomial of another.</summary>
    public void Choose(int factorDegree, int dataDegree)
    {
        int degree = 2 * Math.Max(domain.PolynomialDegree + factorDegree, dataDegree) + (mesh.IsRevolved ? 3 : 0);
        int key = ((degree * 8 + face + 1) * 256 + Outline.OnAxis) * ReferenceCell.ShapeCount + (int)Outline.Reference.Shape;
        if (!stencils.TryGetValue(key, out var stencil)) stencils[key] = stencil = new Stencil(domain, Outline.Reference, face, degree, Outline.OnAxis);
        Stencil = stencil;
        if (Points.Length < Count)
            (Points, maps, x, y, z) = (new RulePoint[Count], new Map[Count], new double[Count], new double[Count], new double[Count]);
        Triple area = default;
        for (int point = 0; point < Count; point++)
        {
            var local = stencil.Points[point];
            bool isNew = point == 0 || !Outline.IsAffine;
            maps[point] = !isNew ? maps[0] : new Map(Outline.IsAffine ? Outline.Jacobian : mesh.JacobianAt(Outline.Cell, local));
            if (isNew && face != Stencil.Inside) area = mesh.AreaVector(Outline.Cell, face, stencil.Rule.Points[point]);
            (x[point], y[point], z[point]) = Outline.IsAffine ? Outline.Corners[0] + Outline.Jacobian.Apply(local) : mesh.PointAt(Outline.Cell, local);
            double turn = mesh.IsRevolved ? Math.Tau * x[point] : 1, size = face == Stencil.Inside ? maps[point].Determinant : area.Length;
            Points[point] = new RulePoint(stencil.Rule.Weights[point] * size * turn, mesh.IsRevolved ? AllowanceAt(point) : 1, turn, 1 / size * area);
        }
    }

    /// <summary>One component after another, each at every point. The room grows as needed.</summary>
    public void Evaluate(CompiledCoefficient coefficient, int components, ref double[] values)
    {
        if (values.Length < components * Count) values = new double[components * Count];
        coefficient.At(x.AsSpan(0, Count), y.AsSpan(0, Count), z.AsSpan(0, Count), 0, default, values.AsSpan(0, components * Count));
    }

    public void Read(Candidate candidate, ref FieldValues[] values)
    {
        if (values.Length < Count) values = new FieldValues[Count];
        (int cell, int ofU, int ofFlux) = (Outline.Cell, Stencil.U.Length / Count, Stencil.Flux.Length / Count);
        var indices = domain.USpace.Shared!.Of(cell);

        // A large datum would cost the gradient its digits.
        double datum = candidate.U?[indices[0]] ?? 0;
        for (int i = 0; i < ofU; i++) nodes[i] = (candidate.U?[indices[i]] ?? 0) - datum;
        ReadOnlySpan<double> flux = candidate.Flux.AsSpan(cell * domain.FluxSpace.Stride, ofFlux);
        for (int point = 0; point < Count; point++)
        {
            Vector256<double> u = Combine(Stencil.U.AsSpan(point * ofU, ofU), nodes), sigma = Combine(Stencil.Flux.AsSpan(point * ofFlux, ofFlux), flux);
            double p = 0;
            double[] polynomials = Stencil.CellValue[point];
            for (int i = 0; i < polynomials.Length; i++) p += polynomials[i] * candidate.CellValue[cell * domain.CellSpace.Stride + i];
            ref readonly var map = ref maps[point];
            double piola = 1 / (map.Determinant * Points[point].Turn);
            values[point] = new FieldValues(
                datum + u[0], map.Inverse.Apply(new Triple(u[1], u[2], u[3])),
                    piola * map.Forward.Apply(new Triple(sigma[1], sigma[2], sigma[3])), piola * sigma[0], p);
        }
    }

    private static Vector256<double> Combine(ReadOnlySpan<Vector256<double>> functions, ReadOnlySpan<double> weights)
    {
        Vector256<double> sum = default;
        for (int i = 0; i < functions.Length; i++) sum += weights[i] * functions[i];
        return sum;
    }

    // Off the axis 1/r lies below its chord. Where a face lies or ends on the axis, r divides the polynomial.
    private double AllowanceAt(int point)
    {
        (double r, var radii) = (x[point], Corners.Radii());
        if (radii.Low > Mesh.OnTheAxis * domain.Summary.Upper[0]) return r * (radii.Low + radii.High - r) / (radii.Low * radii.High);
        if (!Stencil.IsFannedOut) return 1;
        int tip = int.TrailingZeroCount(Outline.OnAxis);
        double nearer = Math.Min(Corners[(tip + 1) % 3].X, Corners[(tip + 2) % 3].X);
        var local = Stencil.Points[point];
        return r / (nearer * (1 - Outline.Reference.VertexWeight(tip, [local.X, local.Y])));
    }

    /// <param name="Inverse">Transposed, for gradients.</param>
    private readonly record struct Map(Jacobian Forward, Jacobian Inverse, double Determinant)
    {
        public Map(Jacobian forward)
            : this(forward, forward.InverseTransposed(), forward.Determinant)
        {
        }
    }
}
