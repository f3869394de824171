using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>The sweeps over the <see cref="Panels"/> for a <see cref="BlockCycle"/>. Four rows at a time share each load of a pivot.</summary>
internal sealed unsafe class BlockPanels(FrontTree tree, float[] values, int[] offsets)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(int from, int to, Span<float> vector)
    {
        fixed (float* start = values, numbers = vector)
        fixed (int* positions = tree.Rows)
        {
            var x = (Vector<float>*)numbers;
            float* row = start + offsets[from];
            foreach (var front in tree.Fronts[from..to])
            {
                int* end = positions + front.Start + front.Size;
                for (int first = 0; first < front.Pivots; first += Panels.Widest)
                {
                    nint count = Math.Min(Panels.Widest, front.Pivots - first);
                    int* later = positions + front.Start + first + count;
                    var pivots = x + later[-count];
                    Simd.Prefetch(later, Simd.Ahead);
                    row += count * (count + 1) / 2;
                    float* triangle = row;
                    for (nint i = count - 1; i >= 0; i--)
                    {
                        Simd.Prefetch(pivots + i, Simd.Ahead);
                        pivots[i] = Dot(triangle -= i + 1, pivots, i + 1);
                    }

                    for (; later + 4 <= end; later += 4, row += 4 * count) SubtractFour(row, count, pivots, x, later);
                    for (; later < end; later++, row += count) x[*later] -= Dot(row, pivots, count);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(int from, int to, Span<float> vector)
    {
        fixed (float* start = values, numbers = vector)
        fixed (int* positions = tree.Rows)
        {
            var x = (Vector<float>*)numbers;
            float* row = start + offsets[to];
            for (int index = to - 1; index >= from; index--)
            {
                var front = tree.Fronts[index];
                for (int first = (front.Pivots - 1) & -Panels.Widest; first >= 0; first -= Panels.Widest)
                {
                    nint count = Math.Min(Panels.Widest, front.Pivots - first);
                    int* own = positions + front.Start + first, later = positions + front.Start + front.Size;
                    var pivots = x + *own;
                    Simd.Prefetch(own, -Simd.Ahead);
                    while (later - 4 >= own + count) SubtractFourTransposed(row -= 4 * count, count, pivots, x, later -= 4);
                    while (later > own + count)
                    {
                        var known = x[*--later];
                        Simd.Prefetch(row -= count, -Simd.Ahead);
                        for (nint j = 0; j < count; j++) pivots[j] -= row[j] * known;
                    }

                    // Row i of the inverse adds to the pivots before it, which have been read by then.
                    float* triangle = row -= count * (count + 1) / 2;
                    for (nint i = 0; i < count; triangle += ++i)
                    {
                        Simd.Prefetch(triangle, -Simd.Ahead);
                        Simd.Prefetch(pivots + i, -Simd.Ahead);
                        var sum = pivots[i];
                        for (nint j = 0; j < i; j++) pivots[j] = Plus(pivots[j], triangle[j], sum);
                        pivots[i] = triangle[i] * sum;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Plus(Vector<float> sum, float weight, Vector<float> x) => Vector.MultiplyAddEstimate(new Vector<float>(weight), x, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Dot(float* row, Vector<float>* pivots, nint count)
    {
        Simd.Prefetch(row, Simd.Ahead);
        var sum = Vector<float>.Zero;
        for (nint j = 0; j < count; j++) sum = Plus(sum, row[j], pivots[j]);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractFour(float* row, nint count, Vector<float>* pivots, Vector<float>* x, int* later)
    {
        float* second = row + count, third = second + count, fourth = third + count;
        for (float* line = row; line < fourth + count; line += Simd.CacheLine / sizeof(float)) Simd.Prefetch(line, Simd.Ahead);
        Vector<float> a = default, b = default, c = default, d = default;
        for (nint j = 0; j < count; j++)
        {
            var pivot = pivots[j];
            (a, b) = (Plus(a, row[j], pivot), Plus(b, second[j], pivot));
            (c, d) = (Plus(c, third[j], pivot), Plus(d, fourth[j], pivot));
        }

        x[later[0]] -= a;
        x[later[1]] -= b;
        x[later[2]] -= c;
        x[later[3]] -= d;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractFourTransposed(float* row, nint count, Vector<float>* pivots, Vector<float>* x, int* later)
    {
        float* second = row + count, third = second + count, fourth = third + count;
        for (float* line = row; line < fourth + count; line += Simd.CacheLine / sizeof(float)) Simd.Prefetch(line, -Simd.Ahead);
        Vector<float> a = x[later[0]], b = x[later[1]], c = x[later[2]], d = x[later[3]];
        for (nint j = 0; j < count; j++) pivots[j] -= Plus(Plus(Plus(row[j] * a, second[j], b), third[j], c), fourth[j], d);
    }
}
