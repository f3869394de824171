using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>Multiplies by the assembled rows where they lie, for a matrix that serves too few products to be worth slicing.</summary>
internal sealed unsafe class RowOperator(DistributedMatrix assembled, RowOrder order) : IOperator
{
    private readonly Exchanger<double> doubleHalo = new(assembled.Map.ToGhosts.Renumbered(order.SlotOf));
    private readonly Exchanger<float> singleHalo = new(assembled.Map.ToGhosts.Renumbered(order.SlotOf));
    private SparseRows rows = assembled.Rows;

    public void Fill(DistributedMatrix matrix) => rows = matrix.Rows;

    public void Multiply(Span<double> x, Span<double> y) => Multiply(doubleHalo, x, y);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(Span<float> z, Span<double> w, Span<double> r, Span<double> s, ref InnerProducts products)
    {
        Multiply(singleHalo, z, w);
        var sums = default(PartialProducts);
        fixed (float* zs = z)
        fixed (double* ws = w, rs = r, ss = s)
        {
            for (nint row = 0, half = Vector<double>.Count; row < order.OwnedSlots; row += Simd.Width)
            {
                Vector.Widen(Vector.Load(zs + row), out var low, out var high);
                sums.Add(low, Vector.Load(ws + row), Vector.Load(rs + row), Vector.Load(ss + row));
                sums.Add(high, Vector.Load(ws + row + half), Vector.Load(rs + row + half), Vector.Load(ss + row + half));
            }
        }

        sums.AddTo(ref products);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply<T>(Exchanger<T> halo, Span<T> source, Span<double> target)
        where T : unmanaged, INumber<T>
    {
        halo.Run(source, source);
        fixed (int* starts = rows.Starts, columns = rows.Columns, slots = order.SlotOf)
        fixed (double* values = rows.Values, y = target)
        fixed (T* x = source)
        {
            for (nint row = 0, at = 0, owned = order.Owned; row < owned; row++)
            {
                double sum = 0;
                for (nint end = starts[row + 1]; at < end; at++) sum += values[at] * double.CreateTruncating(x[slots[columns[at]]]);
                y[slots[row]] = sum;
            }
        }
    }
}
