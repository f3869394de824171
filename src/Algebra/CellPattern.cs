using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>Finds which entries of a matrix the cells of one rank touch.</summary>
internal static class CellPattern
{
    /// <summary>Each row starts with its diagonal. A fixed unknown has no other entry, in its row or its column.</summary>
    public static SparseRows Build(CellUnknowns unknowns, bool[] isFixed)
    {
        int size = unknowns.Map.Local;
        var firstCells = new int[size + 1];
        foreach (int index in unknowns.Indices)
            if (index >= 0) firstCells[index]++;
        for (int row = 0; row < size; row++) firstCells[row + 1] += firstCells[row];
        var cells = new int[firstCells[size]];
        for (int cell = unknowns.Cells - 1; cell >= 0; cell--)
        {
            foreach (int index in unknowns.Of(cell))
                if (index >= 0) cells[--firstCells[index]] = cell;
        }

        // Pages of this upper bound that are never written take no memory.
        long bound = (long)cells.Length * (unknowns.Stride - 1) + size;
        int[] columns = Pages.Allocate<int>((int)Math.Min(bound + bound / 16, Array.MaxLength), clear: false);
        int[] starts = new int[size + 1], lastRow = new int[size];
        int filled = 0;
        for (int row = 0; row < size; row++)
        {
            columns[filled++] = row;
            lastRow[row] = row + 1;
            for (int at = firstCells[row]; at < firstCells[row + 1] && !isFixed[row]; at++)
            {
                foreach (int column in unknowns.Of(cells[at]))
                {
                    if (column < 0 || lastRow[column] == row + 1 || isFixed[column]) continue;
                    lastRow[column] = row + 1;
                    columns[filled++] = column;
                }
            }

            starts[row + 1] = filled;
        }

        foreach (int[] scratch in (ReadOnlySpan<int[]>)[firstCells, cells, lastRow]) Pages.Release(scratch);

        // The spare room is for the entries that only other ranks add to.
        return new SparseRows(starts, columns, Pages.Allocate<double>((int)Math.Min(filled + filled / 16L, columns.Length), clear: false));
    }
}
