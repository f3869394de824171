using System.Numerics;
using System.Runtime.Intrinsics;
using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>Compressed sparse rows on one rank, in no order within a row. The arrays may be longer than needed.</summary>
internal sealed record SparseRows(int[] Starts, int[] Columns, double[] Values)
{
    public int Count => Starts.Length - 1;

    public int Entries => Starts[^1];

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    public Span<double> ValuesOf(int row) => Values.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    /// <summary>Where an entry that is in the pattern is stored.</summary>
    public int Find(int row, int column)
    {
        int[] columns = Columns;
        int at = Starts[row];

        // Where in a row an entry lies cannot be predicted, so eight places are tried at once.
        for (; Vector256.IsHardwareAccelerated && at + Vector256<int>.Count <= columns.Length; at += Vector256<int>.Count)
        {
            uint hits = Vector256.Equals(Vector256.Create(columns, at), Vector256.Create(column)).ExtractMostSignificantBits();
            if (hits != 0) return at + BitOperations.TrailingZeroCount(hits);
        }

        while (columns[at] != column) at++;
        return at;
    }

    /// <summary>Gives up the entries for good.</summary>
    public void Release()
    {
        Pages.Release(Columns);
        Pages.Release(Values);
    }

    /// <summary>Gives up the entries of the first rows for good.</summary>
    public void Release(int rows)
    {
        Pages.Release(Columns.AsSpan(0, Starts[rows]));
        Pages.Release(Values.AsSpan(0, Starts[rows]));
    }

    /// <summary>The transpose of the first <paramref name="rows"/> rows.</summary>
    public SparseRows Transpose(int rows, int columns)
    {
        var starts = new int[columns + 1];
        foreach (int column in Columns.AsSpan(0, Starts[rows])) starts[column]++;
        for (int column = 0; column < columns; column++) starts[column + 1] += starts[column];

        var transpose = new SparseRows(starts, Pages.Allocate<int>(Starts[rows], clear: false), Pages.Allocate<double>(Starts[rows], clear: false));
        for (int row = rows - 1; row >= 0; row--)
        {
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
            {
                int place = --starts[Columns[at]];
                transpose.Columns[place] = row;
                transpose.Values[place] = Values[at];
            }
        }

        return transpose;
    }
}

/// <summary>Builds <see cref="SparseRows"/> one row after another.</summary>
/// <param name="capacity">A generous guess costs little, as pages that are never written take no memory.</param>
internal sealed class SparseRowsBuilder(int rows, long capacity)
{
    private readonly int[] starts = new int[rows + 1];
    private int[] columns = Pages.Allocate<int>((int)Math.Min(capacity + 16, Array.MaxLength), clear: false);
    private double[] values = Pages.Allocate<double>((int)Math.Min(capacity + 16, Array.MaxLength), clear: false);
    private int row;
    private int filled;

    public void Add(int column, double value)
    {
        if (filled == columns.Length) Grow(1);
        columns[filled] = column;
        values[filled++] = value;
    }

    public void Add(ReadOnlySpan<int> moreColumns, ReadOnlySpan<double> moreValues)
    {
        if (filled + moreColumns.Length > columns.Length) Grow(moreColumns.Length);
        moreColumns.CopyTo(columns.AsSpan(filled));
        moreValues.CopyTo(values.AsSpan(filled));
        filled += moreColumns.Length;
    }

    public void EndRow() => starts[++row] = filled;

    public SparseRows Finish() => new(starts, columns, values);

    private void Grow(int needed)
    {
        int length = checked(filled + needed + filled / 2);
        var old = Finish();
        Array.Resize(ref columns, length);
        Array.Resize(ref values, length);
        old.Release();
    }
}
