using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>The corners of one cell or face.</summary>
internal sealed class Hull
{
    private readonly double[] x = new double[8], y = new double[8], z = new double[8];

    public int Count { get; private set; }

    public Triple this[int corner] => new(x[corner], y[corner], z[corner]);

    public void Clear() => Count = 0;

    public void Add(Triple corner)
    {
        (x[Count], y[Count], z[Count]) = corner;
        Count++;
    }

    public Nearness Judge(PolynomialGap formula) => formula.In(x.AsSpan(0, Count), y.AsSpan(0, Count), z.AsSpan(0, Count));

    public Bounds Radii()
    {
        var radii = Bounds.Nothing;
        foreach (double radius in x.AsSpan(0, Count)) radii = radii.With(radius);
        return radii;
    }
}

/// <summary>
/// The shape of one cell after another, and the constants of its inequalities. Each bounds a norm of v less its mean by that of
/// ∇v, in the measure of the body. They hold for a convex cell, also with the weight r (Payne and Weinberger; Chua and Wheeden).
/// </summary>
internal sealed class CellOutline(Domain domain)
{
    private const double Skew = 1e-9;

    private readonly Mesh mesh = domain.Mesh;
    private double diameter;

    public int Cell { get; private set; }

    public ReferenceCell Reference => mesh.Reference(Cell);

    public Hull Corners { get; } = new();

    /// <summary>At the first corner.</summary>
    public Jacobian Jacobian { get; private set; }

    public bool IsAffine { get; private set; }

    /// <summary>One bit for each corner on the axis of a body of revolution.</summary>
    public int OnAxis { get; private set; }

    public bool HasFaceOnAxis => int.PopCount(OnAxis) >= mesh.Dimension;

    /// <summary>Why no rule integrates it exactly.</summary>
    public Flaw Flaw => mesh.IsCurved(Cell) ? Flaw.CurvedCell
        : !IsAffine || (OnAxis != 0 && !HasFaceOnAxis && !Reference.IsSimplex) ? Flaw.SkewCell
        : Flaw.None;

    /// <summary>For the norm in the cell.</summary>
    public double Poincare => diameter / Math.PI;

    /// <summary>For the norm in the section, without the weight 2πr.</summary>
    public double Hardy => Math.Sqrt((Enumerable.Range(0, Reference.Faces.Length).Max(face => Math.Pow(Trace(face), 2)) + 2 * Poincare) / Math.Tau);

    public void Load(int cell)
    {
        (Cell, OnAxis, diameter) = (cell, 0, 0);
        Corners.Clear();
        foreach (int vertex in mesh.VerticesOf(cell))
        {
            var corner = mesh.Vertex(vertex);
            if (mesh.IsRevolved && corner.X <= Mesh.OnTheAxis * domain.Summary.Upper[0]) OnAxis |= 1 << Corners.Count;
            for (int other = 0; other < Corners.Count; other++) diameter = Math.Max(diameter, (corner - Corners[other]).Length);
            Corners.Add(corner);
        }

        Jacobian = mesh.JacobianAt(cell, default);
        IsAffine = !mesh.IsCurved(cell);
        for (int i = 0; !Reference.IsSimplex && i < Corners.Count; i++)
            IsAffine &= (Corners[0] + Jacobian.Apply(Triple.From(Reference.Vertices[i])) - Corners[i]).Length <= Skew * diameter;
    }

    /// <summary>For the norm on a face. It follows from the divergence of v² (x − centre).</summary>
    public double Trace(int face)
    {
        var depth = Reference.Depths[face];
        double distance = depth.At(Reference.Centre) / Jacobian.SolveTransposed(depth.Gradient).Length;
        return Math.Sqrt(((mesh.Dimension + (mesh.IsRevolved ? 1 : 0)) * Poincare + 2 * diameter) * Poincare / distance);
    }
}
