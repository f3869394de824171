namespace SplitLsq.Elements;

/// <summary>
/// Integrals of vector functions that have a Lagrange function in one component, over each cell of a batch. Function i along
/// axis a is number i × dimension + a.
/// </summary>
internal static class VectorForms
{
    /// <summary>(K σ, w) + (γ div σ, div w), as a <see cref="Symmetric"/> matrix.</summary>
    public static Span<Lanes> VectorMatrix(this CellMap cells, Basis basis, in Values k, in Values gamma)
    {
        int dimension = cells.Workspace.Dimension;
        var matrix = cells.Zeros(Symmetric.Size(basis.Count * dimension));
        var masses = cells.Workspace.Take(Symmetric.Size(basis.Count));
        var weighted = cells.Volume * k;
        for (int a = 0; a < dimension; a++)
        {
            for (int b = 0; b < dimension; b++)
            {
                if (k.Kind == ValueKind.Scalar && a != b) continue;
                cells.Points.Tabulate(basis).ScalarMatrix.Apply(weighted[k.Kind == ValueKind.Scalar ? 0 : Symmetric.At(a, b)], masses);
                for (int i = 0; i < basis.Count; i++)
                    for (int j = 0; j <= i; j++) matrix[Symmetric.At(i * dimension + a, j * dimension + b)] = masses[Symmetric.At(i, j)];
            }
        }

        if (!gamma.IsZero) AddDivergences(cells, basis, cells.Volume * gamma, matrix);
        return matrix;
    }

    /// <summary>(g, w) + (f, div w).</summary>
    public static Span<Lanes> VectorLoad(this CellMap cells, Basis basis, in Values g, in Values f)
    {
        int dimension = cells.Workspace.Dimension;
        Span<Lanes> load = cells.Workspace.Take(basis.Count * dimension), along = cells.Workspace.Take(basis.Count);
        var weighted = cells.Volume * g;
        for (int axis = 0; axis < dimension; axis++)
        {
            cells.Points.Tabulate(basis).ScalarLoad.Apply(weighted[axis], along);
            if (!f.IsZero)
            {
                var vector = cells.Workspace.New(ValueKind.Vector);
                vector.All.Clear();
                f.All.CopyTo(vector[axis]);
                cells.AddVectorLoad(basis, vector, along);
            }

            for (int i = 0; i < along.Length; i++) load[i * dimension + axis] = along[i];
        }

        return load;
    }

    private static void AddDivergences(CellMap cells, Basis basis, in Values weight, Span<Lanes> matrix)
    {
        int dimension = cells.Workspace.Dimension;
        var gradients = new Values[basis.Count];
        var inverse = cells.Determinant.Inverse();
        for (int i = 0; i < basis.Count; i++)
        {
            var unit = cells.Zeros(basis.Count);
            unit[i] = new Lanes(1);
            var slopes = cells.Workspace.New(ValueKind.Vector);
            cells.Points.Tabulate(basis).VectorAt.Apply(unit, slopes.All);
            gradients[i] = inverse * cells.Transform(slopes, piola: false, transposed: false);
            var weighted = weight * gradients[i];
            for (int row = i * dimension; row < (i + 1) * dimension; row++)
            {
                var divergence = weighted[row % dimension];
                for (int column = 0; column <= row; column++)
                    matrix[Symmetric.At(row, column)] += Symmetric.Dot(divergence, gradients[column / dimension][column % dimension]);
            }
        }
    }
}
