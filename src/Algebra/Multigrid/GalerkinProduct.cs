namespace SplitLsq.Algebra.Multigrid;

/// <summary>The coarse matrix Pᵀ A P, row by row, without storing A P.</summary>
internal sealed class GalerkinProduct
{
    // Pᵀ, from the owned fine rows to all local coarse rows.
    private readonly SparseRows restriction;

    /// <summary>Collective.</summary>
    public GalerkinProduct(DistributedMatrix matrix, Interpolation interpolation)
    {
        var coarseMap = interpolation.CoarseMap;
        Interpolation = interpolation;
        restriction = interpolation.Rows.Transpose(matrix.Owned, coarseMap.Local);
        using RowAccumulator fineRow = new(matrix.Map.Local), coarseRow = new(coarseMap.Local);

        var rows = new SparseRowsBuilder(coarseMap.Local, 3L * matrix.Rows.Entries);
        for (int row = 0; row < coarseMap.Local; row++)
        {
            Multiply(matrix.Rows, row, fineRow, coarseRow);
            rows.Add(coarseRow.Columns, coarseRow.Values);
            rows.EndRow();
        }

        Coarse = new DistributedMatrix(coarseMap, rows.Finish());
        Coarse.SumGhostRows();
    }

    public Interpolation Interpolation { get; }

    public DistributedMatrix Coarse { get; }

    /// <summary>Collective. A row's own entries come in the same order as before, ahead of those that only other ranks add to.</summary>
    public void Refresh(DistributedMatrix matrix)
    {
        using RowAccumulator fineRow = new(matrix.Map.Local), coarseRow = new(restriction.Count);
        for (int row = 0; row < restriction.Count; row++)
        {
            Multiply(matrix.Rows, row, fineRow, coarseRow);
            var values = Coarse.Rows.ValuesOf(row);
            coarseRow.Values.CopyTo(values);
            values[coarseRow.Values.Length..].Clear();
        }

        Coarse.SumGhostRows();
    }

    /// <summary>Gives up P and Pᵀ for good.</summary>
    public void ReleaseTransfers()
    {
        Interpolation.Rows.Release();
        restriction.Release();
    }

    private void Multiply(SparseRows matrix, int row, RowAccumulator fineRow, RowAccumulator coarseRow)
    {
        fineRow.Combine(restriction.ColumnsOf(row), restriction.ValuesOf(row), matrix);
        coarseRow.Combine(fineRow.Columns, fineRow.Values, Interpolation.Rows);
    }
}
