using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>
/// The factor L in single precision, in panels of up to two vectors' worth of columns. A panel is stored by rows, without
/// padding: first the triangle of the inverse of its diagonal block, and then the front's later rows. Both sweeps read it in one
/// stream. They load whole vectors, and mask what lies past a row's end.
/// </summary>
internal sealed unsafe class Panels
{
    private readonly FrontTree tree;
    private readonly float[] values;
    private readonly int[] offsets;

    public Panels(FrontTree tree)
    {
        this.tree = tree;
        offsets = new int[tree.Fronts.Length + 1];
        for (int index = 0; index < tree.Fronts.Length; index++)
        {
            var front = tree.Fronts[index];
            offsets[index + 1] = checked(offsets[index] + front.Pivots * front.Size - front.Pivots * (front.Pivots - 1) / 2);
        }

        values = Pages.Allocate<float>(offsets[^1] + Widest, clear: false);
        Array.Clear(values, offsets[^1], Widest);
    }

    /// <summary>The sweeps read this far past a position, so their vector needs that many more entries.</summary>
    public static int Widest => 2 * Simd.Width;

    public BlockPanels ForBlocks() => new(tree, values, offsets);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(int index, DenseFront dense)
    {
        var front = tree.Fronts[index];
        double* inverse = stackalloc double[Widest * Widest];
        fixed (float* start = values)
        {
            float* next = start + offsets[index];
            for (int first = 0; first < front.Pivots; first += Widest)
            {
                int count = Math.Min(Widest, front.Pivots - first), rows = front.Size - first;
                Invert(dense, first, count, inverse);
                for (int i = 0; i < count; i++)
                {
                    Simd.Prefetch(next, Simd.Ahead);
                    for (int j = 0; j <= i; j++) *next++ = (float)inverse[i * Widest + j];
                }

                dense.CopyColumns(first, count, next);
                next += (rows - count) * count;
            }
        }
    }

    /// <summary>Solves with L, for the fronts from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(int from, int to, Span<float> vector)
    {
        fixed (float* start = values, x = vector)
        fixed (int* positions = tree.Rows)
        {
            float* row = start + offsets[from];
            foreach (var front in tree.Fronts[from..to])
            {
                int* end = positions + front.Start + front.Size;
                for (int first = 0; first < front.Pivots; first += Widest)
                {
                    int count = Math.Min(Widest, front.Pivots - first), i = 0;
                    int* later = positions + front.Start + first + count;
                    float* pivots = x + later[-count];
                    Simd.Prefetch(later, Simd.Ahead);
                    Simd.Prefetch(pivots, Simd.Ahead);
                    Vector<float> low = Vector.Load(pivots), high = Vector.Load(pivots + Simd.Width);
                    for (; i < Math.Min(count, Simd.Width); row += ++i) pivots[i] = Simd.Sum(Stream(row, Simd.Ahead) * low & Leading(i + 1));
                    for (; i < count; row += ++i) pivots[i] = Simd.Sum(Stream(row, Simd.Ahead) * low + (Vector.Load(row + Simd.Width) * high & Leading(i + 1 - Simd.Width)));

                    low = Vector.Load(pivots) & Leading(count);
                    high = Vector.Load(pivots + Simd.Width) & Leading(count - Simd.Width);
                    if (count <= Simd.Width) for (; later < end; later++, row += count) x[*later] -= Simd.Sum(Stream(row, Simd.Ahead) * low);
                    else for (; later < end; later++, row += count) x[*later] -= Simd.Sum(Stream(row, Simd.Ahead) * low + Vector.Load(row + Simd.Width) * high);
                }
            }
        }
    }

    /// <summary>Solves with Lᵀ, for the same fronts in reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(int from, int to, Span<float> vector)
    {
        float* sums = stackalloc float[Widest];
        var fronts = tree.Fronts;
        fixed (float* start = values, x = vector)
        fixed (int* positions = tree.Rows)
        {
            float* row = start + offsets[to];
            for (int index = to - 1; index >= from; index--)
            {
                var front = fronts[index];
                for (int first = (front.Pivots - 1) & -Widest; first >= 0; first -= Widest)
                {
                    int count = Math.Min(Widest, front.Pivots - first), i = count - 1;
                    int* own = positions + front.Start + first;
                    float* pivots = x + *own;
                    Simd.Prefetch(own, -Simd.Ahead);
                    Simd.Prefetch(pivots, -Simd.Ahead);
                    Vector<float> oldLow = Vector.Load(pivots), oldHigh = Vector.Load(pivots + Simd.Width), low = default, high = default;
                    for (int* later = positions + front.Start + front.Size - 1; later >= own + count; later--)
                    {
                        row -= count;
                        var known = new Vector<float>(x[*later]);
                        low += Stream(row, -Simd.Ahead) * known;
                        high += Vector.Load(row + Simd.Width) * known;
                    }

                    (oldLow - low).Store(sums);
                    (oldHigh - high).Store(sums + Simd.Width);
                    low = high = default;
                    for (; i >= Simd.Width; i--)
                    {
                        row -= i + 1;
                        low += Stream(row, -Simd.Ahead) * sums[i];
                        high += Vector.Load(row + Simd.Width) * sums[i] & Leading(i + 1 - Simd.Width);
                    }

                    for (; i >= 0; i--) low += Stream(row -= i + 1, -Simd.Ahead) * sums[i] & Leading(i + 1);
                    (low | Vector.AndNot(oldLow, Leading(count))).Store(pivots);
                    (high | Vector.AndNot(oldHigh, Leading(count - Simd.Width))).Store(pivots + Simd.Width);
                }
            }
        }
    }

    // All bits set in the first so many lanes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Leading(int lanes) => Vector.AsVectorSingle(Vector.LessThan(Vector<int>.Indices, new Vector<int>(lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Stream(float* row, nint ahead)
    {
        Simd.Prefetch(row, ahead);
        return Vector.Load(row);
    }

    // Row by row: row i of L⁻¹ is (eᵢ − Σ Lᵢₖ rowₖ) / Lᵢᵢ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Invert(DenseFront dense, int first, int count, double* inverse)
    {
        int width = Vector<double>.Count;
        for (int i = 0; i < count; i++)
        {
            double scale = dense[first + i][first + i];
            for (int column = 0; column <= i; column += width)
            {
                var sum = Vector<double>.Zero;
                for (int k = column; k < i; k++) sum += dense[first + k][first + i] * Vector.Load(inverse + k * Widest + column);
                (-scale * sum).Store(inverse + i * Widest + column);
            }

            inverse[i * Widest + i] = scale;
        }
    }
}
