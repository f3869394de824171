using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>An entry on or below the diagonal.</summary>
internal readonly record struct LowerEntry(int Row, int Column, float Value);

/// <summary>What keeps an incomplete factor's pivots positive. With a share of 1 they cannot fail (Ajiz and Jennings).</summary>
/// <param name="Share">So much of each dropped entry is added to the two diagonal entries that it couples.</param>
/// <param name="Shift">This is added to the whole diagonal.</param>
internal readonly record struct Safeguard(double Share, double Shift);

/// <summary>
/// Second-order incomplete Cholesky (Kaporin), column by column, of a matrix with a unit diagonal. Large entries go to L, and
/// middling ones to a matrix R that only serves the elimination: A = L Lᵀ + L Rᵀ + R Lᵀ. The threshold between them follows
/// the matrix, so that L gets about as many entries as it is allowed.
/// </summary>
internal sealed class IncompleteElimination
{
    private const double FirstThreshold = 3e-3, LowestThreshold = 1e-4, HighestThreshold = 0.1;

    // Of the threshold. Smaller entries are dropped.
    private const double Middling = 0.1;

    // The threshold takes about so many columns to respond.
    private const double Inertia = 500;

    private readonly int entriesPerColumn;
    private readonly Safeguard safeguard;
    private readonly Part large, middling;
    private readonly double[] diagonal;
    private readonly float[] sums;
    private readonly int[] touchedBy, touched;
    private int column, count;
    private double threshold = FirstThreshold;

    public IncompleteElimination(int size, int entriesPerColumn, Safeguard safeguard)
    {
        (this.entriesPerColumn, this.safeguard) = (entriesPerColumn, safeguard);
        (large, middling) = (new Part(size, 3L * entriesPerColumn * size / 2), new Part(size, 3L * entriesPerColumn * size));
        (diagonal, sums, touchedBy, touched) = (Pages.Allocate<double>(size), Pages.Allocate<float>(size), Pages.Allocate<int>(size), Pages.Allocate<int>(size + 1));
        InverseDiagonal = new float[size];
        Array.Fill(diagonal, 1 + safeguard.Shift);
    }

    public SparseColumns Factor => large.Columns;

    /// <summary>Of L.</summary>
    public float[] InverseDiagonal { get; }

    /// <summary>Whether a pivot has failed. The later columns of L are then those of the identity.</summary>
    public bool HasBrokenDown { get; private set; }

    /// <summary>Adds to the column that is next, on its diagonal or below it.</summary>
    public void Add(int row, float value)
    {
        if (row == column) diagonal[row] += value;
        else Add([row], [value], 1);
    }

    /// <summary>Makes the next column one of L.</summary>
    /// <param name="adapts">Whether its length may move the threshold.</param>
    public void Eliminate(bool adapts)
    {
        Sift();
        HasBrokenDown |= !(diagonal[column] > safeguard.Shift / 2);
        if (HasBrokenDown) (large.Count, middling.Count, diagonal[column]) = (0, 0, 1);
        float inverse = InverseDiagonal[column] = (float)(1 / Math.Sqrt(diagonal[column]));
        foreach (int row in large.Rows) diagonal[row] -= (double)(inverse * sums[row]) * (inverse * sums[row]);
        if (adapts) threshold = Math.Clamp(threshold * (1 + (large.Count - entriesPerColumn) / (Inertia * entriesPerColumn)), LowestThreshold, HighestThreshold);
        large.Store(column, sums, inverse);
        middling.Store(column, sums, inverse);
        MoveOn();
    }

    /// <summary>Leaves the next column to another rank, which needs these entries of it. Its diagonal entry is given as a change.</summary>
    public void Pass(List<LowerEntry> entries)
    {
        Sift();
        entries.Add(new LowerEntry(column, column, (float)(diagonal[column] - 1 - safeguard.Shift)));
        foreach (int row in large.Rows) entries.Add(new LowerEntry(row, column, sums[row]));
        foreach (int row in middling.Rows) entries.Add(new LowerEntry(row, column, sums[row]));
        MoveOn();
    }

    /// <summary>Gives up all but the factor.</summary>
    public void Release()
    {
        middling.Columns.Release();
        Pages.Release(diagonal);
        Pages.Release(sums);
        Pages.Release(touchedBy);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<int> rows, ReadOnlySpan<float> values, float factor)
    {
        (float[] sum, int[] lastColumn, int[] list, int stamp, int length) = (sums, touchedBy, touched, column + 1, count);
        for (int at = 0; at < rows.Length; at++)
        {
            // Whether a row is new cannot be predicted, so the loop counts it instead of branching on it.
            int row = list[length] = rows[at];
            length += lastColumn[row] != stamp ? 1 : 0;
            lastColumn[row] = stamp;
            sum[row] += factor * values[at];
        }

        count = length;
    }

    // Subtracts the earlier columns' products from this one, and sorts its entries by size.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sift()
    {
        while (large.Take(column, out int earlier, out float value))
        {
            Add(large.RowsLeft(earlier), large.ValuesLeft(earlier), -value);
            Add(middling.RowsLeft(earlier), middling.ValuesLeft(earlier), -value);
        }

        while (middling.Take(column, out int earlier, out float value)) Add(large.RowsLeft(earlier), large.ValuesLeft(earlier), -value);

        // An entry is measured by what is left of the two diagonal entries, as many pivots are as small as the weak conductivity.
        double pivot = double.MaxNative(diagonal[column], safeguard.Shift), dropped = 0, lower = Middling * threshold;
        (int[] toLarge, int[] toMiddling, int larges, int middlings) = (large.Chosen, middling.Chosen, 0, 0);
        foreach (int row in touched.AsSpan(0, count))
        {
            double other = double.MaxNative(diagonal[row], safeguard.Shift), size = Math.Abs(sums[row]) / Math.Sqrt(pivot * other);
            (int isLarge, int stays) = (size > threshold ? 1 : 0, size > lower ? 1 : 0);
            toLarge[larges] = toMiddling[middlings] = row;
            (larges, middlings) = (larges + isLarge, middlings + stays - isLarge);
            double share = (1 - stays) * safeguard.Share * size;
            diagonal[row] += share * other;
            dropped += share;
        }

        (large.Count, middling.Count) = (larges, middlings);
        diagonal[column] += dropped * pivot;
    }

    private void MoveOn()
    {
        foreach (int row in touched.AsSpan(0, count)) sums[row] = 0;
        (column, count) = (column + 1, 0);
    }

    /// <summary>L or R, which is also read row by row: each column waits in a list at the row of its next entry.</summary>
    private sealed class Part(int size, long capacity)
    {
        // The lists hold 1 + a column, and end with 0.
        private readonly int[] firstAtRow = Pages.Allocate<int>(size), nextInList = Pages.Allocate<int>(size), reached = Pages.Allocate<int>(size);

        public SparseColumns Columns { get; } = new(size, capacity);

        /// <summary>The first <see cref="Count"/> of these are the rows of the column that is next.</summary>
        public int[] Chosen { get; } = Pages.Allocate<int>(size + Vector<int>.Count);

        public int Count { get; set; }

        public ReadOnlySpan<int> Rows => Chosen.AsSpan(0, Count);

        public ReadOnlySpan<int> RowsLeft(int column) => Columns.Rows.AsSpan(reached[column]..Columns.Starts[column + 1]);

        public ReadOnlySpan<float> ValuesLeft(int column) => Columns.Values.AsSpan(reached[column]..Columns.Starts[column + 1]);

        public void Store(int column, float[] dense, float factor)
        {
            Columns.Append(Chosen, Count, dense, factor);
            reached[column] = Columns.Starts[column];
            Enlist(column);
        }

        /// <summary>Gives each entry of a row once. Rows must be taken in order.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Take(int row, out int column, out float value)
        {
            (column, value) = (firstAtRow[row] - 1, 0);
            if (column < 0) return false;
            (firstAtRow[row], value) = (nextInList[column], Columns.Values[reached[column]++]);
            Enlist(column);
            return true;
        }

        private void Enlist(int column)
        {
            if (reached[column] == Columns.Starts[column + 1]) return;
            int row = Columns.Rows[reached[column]];
            (nextInList[column], firstAtRow[row]) = (firstAtRow[row], column + 1);
        }
    }
}
