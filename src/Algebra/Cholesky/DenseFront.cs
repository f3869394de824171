using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>
/// The upper triangle of one front, by rows, and its partial Cholesky factorization. Loops run over whole vectors and blocks
/// of rows, so the entries left of the diagonal and past the last column hold junk that nothing reads.
/// </summary>
internal sealed unsafe class DenseFront
{
    private const int BlockRows = 4;

    // A long step on an insulated body is singular to round-off; no pivot may fall below this share of its diagonal entry.
    private const double SmallestPivot = 1e-13;

    private readonly double[] memory;
    private readonly double[] diagonal;
    private readonly double* entries;
    private int size, stride;

    public DenseFront(int largest)
    {
        memory = GC.AllocateUninitializedArray<double>(checked((largest + BlockRows) * StrideFor(largest) + 9), pinned: true);
        entries = (double*)(((nint)Unsafe.AsPointer(ref memory[1]) + 63) & -64);
        diagonal = new double[largest];
    }

    private static int Width => Vector<double>.Count;

    /// <summary>Column −1 exists, and holds junk.</summary>
    public double* this[int row] => entries + (nint)row * stride;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear(int rows)
    {
        (size, stride) = (rows, StrideFor(rows));
        nint step = stride;
        for (int block = 0; block < rows; block += BlockRows)
        {
            for (double* place = this[block] + (block & -Width), end = this[block + 1]; place < end; place += Width)
            {
                Vector<double>.Zero.Store(place);
                Vector<double>.Zero.Store(place + step);
                Vector<double>.Zero.Store(place + 2 * step);
                Vector<double>.Zero.Store(place + 3 * step);
            }
        }
    }

    public void Release() => Pages.Release(memory);

    /// <summary>Adds a packed upper triangle whose rows are these rows of the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> triangle, ReadOnlySpan<int> rows)
    {
        fixed (double* packed = triangle)
        fixed (int* places = rows)
        {
            double* next = packed;
            for (int i = 0; i < rows.Length; i++)
            {
                double* row = this[places[i]];
                for (nint j = i; j < rows.Length; j++) row[places[j]] += *next++;
            }
        }
    }

    /// <summary>Packs the triangle that is left after the pivots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyRest(int pivots, Span<double> triangle)
    {
        for (int i = pivots, at = 0; i < size; at += size - i++) new Span<double>(this[i] + i, size - i).CopyTo(triangle[at..]);
    }

    /// <summary>Packs what lies right of so many rows' diagonal block, column by column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyColumns(int firstRow, int rows, float* target)
    {
        nint step = stride;
        for (double* top = this[firstRow] + firstRow + rows, end = this[firstRow] + size; top < end; top++)
        {
            Simd.Prefetch(target, Simd.Ahead);
            double* entry = top;
            float* last = target + rows;
            for (; target + 4 <= last; target += 4, entry += 4 * step)
                Vector128.Narrow(Vector128.Create(entry[0], entry[step]), Vector128.Create(entry[2 * step], entry[3 * step])).Store(target);
            for (; target < last; entry += step) *target++ = (float)*entry;
        }
    }

    /// <summary>Turns the pivots' rows into those of Lᵀ, with the inverse of each diagonal entry, and the rest into the Schur complement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(int pivots)
    {
        for (int i = 0; i < pivots; i++) diagonal[i] = this[i][i];
        for (int block = 0; block < size; block += BlockRows)
        {
            int from = block & -Width;
            if (block > 0) Update(block, Math.Min(block, pivots), from);
            for (int k = block; k < Math.Min(block + BlockRows, pivots); k++)
            {
                double* pivotRow = this[k];
                double scale = 1 / Math.Sqrt(double.MaxNative(pivotRow[k], SmallestPivot * diagonal[k]));
                for (int column = from; column < size; column += Width) (scale * Vector.Load(pivotRow + column)).Store(pivotRow + column);
                for (int i = k + 1; i < block + BlockRows; i++)
                {
                    double* row = this[i];
                    var factor = new Vector<double>(-pivotRow[i]);
                    for (int column = from; column < size; column += Width)
                        Vector.MultiplyAddEstimate(factor, Vector.Load(pivotRow + column), Vector.Load(row + column)).Store(row + column);
                }

                pivotRow[k] = scale;
            }
        }
    }

    // Whole pairs of vectors and one more, which also keeps the rows of a large front from sharing cache sets.
    private static int StrideFor(int rows) => ((rows + BlockRows + 2 * Width - 1) / (2 * Width) | 1) * 2 * Width + (Width > BlockRows ? 2 * Width : 0);

    // Subtracts the finished rows' products from one block of rows, eight vectors at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int block, int depth, int from)
    {
        nint step = stride;
        for (int column = from; column < size; column += 2 * Width)
        {
            Vector<double> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            double* factors = entries + block, source = entries + column;
            for (int k = 0; k < depth; k++, factors += step, source += step)
            {
                Vector<double> low = Vector.Load(source), high = Vector.Load(source + Width), factor = new(factors[0]);
                a0 = Vector.MultiplyAddEstimate(factor, low, a0);
                a1 = Vector.MultiplyAddEstimate(factor, high, a1);
                factor = new(factors[1]);
                b0 = Vector.MultiplyAddEstimate(factor, low, b0);
                b1 = Vector.MultiplyAddEstimate(factor, high, b1);
                factor = new(factors[2]);
                c0 = Vector.MultiplyAddEstimate(factor, low, c0);
                c1 = Vector.MultiplyAddEstimate(factor, high, c1);
                factor = new(factors[3]);
                d0 = Vector.MultiplyAddEstimate(factor, low, d0);
                d1 = Vector.MultiplyAddEstimate(factor, high, d1);
            }

            double* target = this[block] + column;
            Subtract(target, a0, a1);
            Subtract(target + step, b0, b1);
            Subtract(target + 2 * step, c0, c1);
            Subtract(target + 3 * step, d0, d1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(double* target, Vector<double> low, Vector<double> high)
    {
        (Vector.Load(target) - low).Store(target);
        (Vector.Load(target + Width) - high).Store(target + Width);
    }
}
