using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>What lies below the diagonal of a triangular matrix, built one column after another, each with its rows in rising order.</summary>
/// <param name="capacity">A generous guess costs little, as pages that are never written take no memory.</param>
internal sealed class SparseColumns(int columns, long capacity)
{
    private int count;

    public int[] Starts { get; } = new int[columns + 1];

    public int[] Rows { get; private set; } = Pages.Allocate<int>(Room(capacity), clear: false);

    public float[] Values { get; private set; } = Pages.Allocate<float>(Room(capacity), clear: false);

    /// <summary>Appends the first so many of <paramref name="rows"/>, which are distinct. A vector's worth after them is overwritten.</summary>
    /// <param name="dense">Has the value for each row, but for <paramref name="factor"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(int[] rows, int length, float[] dense, float factor)
    {
        int start = Starts[count];
        if ((long)start + length > Rows.Length) Grow((long)start + length);
        rows.AsSpan(length, Vector<int>.Count).Fill(int.MaxValue);
        foreach (int row in rows.AsSpan(0, length))
        {
            // Counting the earlier rows takes no branch, and so is quicker than a sort at these lengths.
            var earlier = Vector<int>.Zero;
            for (int at = 0; at < length; at += Vector<int>.Count) earlier -= Vector.LessThan(new Vector<int>(rows, at), new Vector<int>(row));
            int place = start + Vector.Sum(earlier);
            (Rows[place], Values[place]) = (row, factor * dense[row]);
        }

        Starts[++count] = start + length;
    }

    /// <summary>Gives up the entries for good.</summary>
    public void Release()
    {
        Pages.Release(Rows);
        Pages.Release(Values);
    }

    private static int Room(long entries) => (int)Math.Min(entries, Array.MaxLength);

    private void Grow(long needed)
    {
        if (needed > Array.MaxLength) throw new InsufficientMemoryException();
        (int[] rows, float[] values) = (Pages.Allocate<int>(Room(needed * 3 / 2), clear: false), Pages.Allocate<float>(Room(needed * 3 / 2), clear: false));
        Array.Copy(Rows, rows, Starts[count]);
        Array.Copy(Values, values, Starts[count]);
        Release();
        (Rows, Values) = (rows, values);
    }
}
