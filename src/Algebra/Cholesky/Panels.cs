using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>
/// The factor L in single precision, in panels of one or two vectors' worth of columns. A panel is stored by rows: first the
/// inverse of its diagonal block, and then the front's later rows. Both sweeps read it in one stream.
/// </summary>
internal sealed unsafe class Panels
{
    private readonly FrontTree tree;
    private readonly float[] values;
    private readonly long[] offsets;

    public Panels(FrontTree tree)
    {
        this.tree = tree;
        offsets = new long[tree.Fronts.Length + 1];
        for (int index = 0; index < tree.Fronts.Length; index++)
        {
            var front = tree.Fronts[index];
            offsets[index + 1] = offsets[index];
            for (int first = 0; first < front.Pivots; first += Widest) offsets[index + 1] += (front.Size - first) * WidthFor(front.Pivots - first);
        }

        values = Pages.Allocate<float>(checked((int)offsets[^1]), clear: false);
        if (Tune.Get("SHOW", 0) > 0) Console.WriteLine($"positions {tree.Positions} fronts {tree.Fronts.Length} rows {tree.Rows.Length} floats {values.Length}");
    }

    /// <summary>The sweeps read this far past a position, so their vector needs that many more entries.</summary>
    public static int Widest => 2 * Simd.Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(int index, DenseFront dense)
    {
        var front = tree.Fronts[index];
        double* inverse = stackalloc double[Widest * Widest];
        fixed (float* start = values)
        {
            float* panel = start + offsets[index];
            new Span<float>(panel, (int)(offsets[index + 1] - offsets[index])).Clear();
            for (int first = 0; first < front.Pivots; first += Widest)
            {
                int count = Math.Min(Widest, front.Pivots - first), width = WidthFor(count), rows = front.Size - first;
                Invert(dense, first, count, inverse);
                for (int j = 0; j < count; j++)
                {
                    double* column = dense[first + j] + first;
                    float* target = panel + j * width + j;
                    for (int i = j; i < count; i++, target += width) *target = (float)inverse[i * Widest + j];
                    for (int i = count; i < rows; i++, target += width) *target = (float)column[i];
                }

                panel += rows * width;
            }
        }
    }

    /// <summary>Solves with L, for the fronts from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(int from, int to, float[] vector)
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
                    int count = Math.Min(Widest, front.Pivots - first);
                    int* later = positions + front.Start + first + count;
                    float* pivots = x + later[-count];
                    Vector<float> low = Vector.Load(pivots), high = Vector.Load(pivots + Simd.Width);
                    if (count > Simd.Width)
                    {
                        for (int i = 0; i < count; i++, row += Widest) pivots[i] = Vector.Sum(Vector.Load(row) * low + Vector.Load(row + Simd.Width) * high);
                        (low, high) = (Vector.Load(pivots), Vector.Load(pivots + Simd.Width));
                        for (; later < end; later++, row += Widest) x[*later] -= Vector.Sum(Vector.Load(row) * low + Vector.Load(row + Simd.Width) * high);
                    }
                    else
                    {
                        for (int i = 0; i < count; i++, row += Simd.Width) pivots[i] = Vector.Sum(Vector.Load(row) * low);
                        low = Vector.Load(pivots);
                        for (; later < end; later++, row += Simd.Width) x[*later] -= Vector.Sum(Vector.Load(row) * low);
                    }
                }
            }
        }
    }

    /// <summary>Solves with Lᵀ, for the same fronts in reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(int from, int to, float[] vector)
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
                    int count = Math.Min(Widest, front.Pivots - first), width = WidthFor(count);

                    // A narrow panel reads its one vector twice, and the second result is thrown away.
                    int second = width - Simd.Width;
                    int* own = positions + front.Start + first;
                    float* pivots = x + *own;
                    Vector<float> low = default, high = default;
                    for (int* later = positions + front.Start + front.Size - 1; later >= own + count; later--)
                    {
                        row -= width;
                        var known = new Vector<float>(x[*later]);
                        low += Vector.Load(row) * known;
                        high += Vector.Load(row + second) * known;
                    }

                    Vector<float> oldLow = Vector.Load(pivots), oldHigh = Vector.Load(pivots + Simd.Width);
                    (oldLow - low).Store(sums);
                    (oldHigh - high).Store(sums + Simd.Width);
                    low = high = default;
                    for (int i = count - 1; i >= 0; i--)
                    {
                        row -= width;
                        low += Vector.Load(row) * sums[i];
                        high += Vector.Load(row + second) * sums[i];
                    }

                    Vector.ConditionalSelect(Vector.LessThan(Vector<int>.Indices, new Vector<int>(count)), low, oldLow).Store(pivots);
                    Vector.ConditionalSelect(Vector.LessThan(Vector<int>.Indices, new Vector<int>(count - Simd.Width)), high, oldHigh).Store(pivots + Simd.Width);
                }
            }
        }
    }

    private static int WidthFor(int pivots) => pivots > Simd.Width ? Widest : Simd.Width;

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
