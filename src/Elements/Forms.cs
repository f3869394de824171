namespace SplitLsq.Elements;

/// <summary>Integrals of a basis over each cell of a batch. Each adds to its result; matrices are <see cref="Symmetric"/>.</summary>
internal static class Forms
{
    /// <summary>(f, v) for each Lagrange function v.</summary>
    public static void AddScalarLoad(this CellMap cells, Basis basis, in Values f, Span<Lanes> load)
    {
        if (!f.IsZero) cells.Points.Tabulate(basis).ScalarLoad.Apply((cells.Volume * f).All, load, add: true);
    }

    /// <summary>(g, ∇v) for each Lagrange function v, or (g, w) for each Raviart–Thomas function w.</summary>
    public static void AddVectorLoad(this CellMap cells, Basis basis, in Values g, Span<Lanes> load)
    {
        if (g.IsZero) return;
        var pulled = cells.Transform(cells.Weigh(cells.Workspace.Constant(1)) * g, basis.IsPiola, transposed: true);
        cells.Points.Tabulate(basis).VectorLoad.Apply(pulled.All, load, add: true);
    }

    /// <summary>(m u, v).</summary>
    public static void AddScalarMatrix(this CellMap cells, Basis basis, in Values m, Span<Lanes> matrix) =>
        cells.Points.Tabulate(basis).ScalarMatrix.Apply((cells.Volume * m).All, matrix, add: true);

    /// <summary>(K ∇u, ∇v), or (K σ, w).</summary>
    public static void AddVectorMatrix(this CellMap cells, Basis basis, in Values k, Span<Lanes> matrix)
    {
        var weight = cells.Weigh(cells.Workspace.Constant(1)) / cells.Determinant;
        cells.Points.Tabulate(basis).VectorMatrix.Apply(cells.PullBack(weight * k, basis.IsPiola).All, matrix, add: true);
    }

    /// <summary>
    /// A scalar as the divergences of Raviart–Thomas functions see it. Piola's map divides them by det J, so that is its
    /// projection in the reference cell. Its moments differ from the scalar's own only where det J varies.
    /// </summary>
    public static Values AsSeenByDivergence(this CellMap cells, in Values scalar, int index)
    {
        if (scalar.IsZero || cells.IsAffine) return scalar;
        var projection = cells.Workspace.New(ValueKind.Scalar);
        cells.Points.FitTo(cells.Points, index).Forward.Apply(scalar.All, projection.All);
        return projection;
    }

    /// <summary>Scratch entries that are zero.</summary>
    public static Span<Lanes> Zeros(this CellMap cells, int count)
    {
        var entries = cells.Workspace.Take(count);
        entries.Clear();
        return entries;
    }
}
