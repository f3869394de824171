using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>Forms a linear combination of sparse rows, with its entries in the order in which they are first met.</summary>
internal sealed unsafe class RowAccumulator(int width) : IDisposable
{
    private readonly double[] sums = Pages.Allocate<double>(width);
    private readonly bool[] met = new bool[width];
    private readonly int[] columns = GC.AllocateUninitializedArray<int>(width + 1);
    private readonly double[] values = GC.AllocateUninitializedArray<double>(width);
    private int count;

    public ReadOnlySpan<int> Columns => columns.AsSpan(0, count);

    public ReadOnlySpan<double> Values => values.AsSpan(0, count);

    public void Dispose() => Pages.Release(sums);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(ReadOnlySpan<int> rows, ReadOnlySpan<double> factors, SparseRows matrix)
    {
        fixed (int* starts = matrix.Starts, entryColumns = matrix.Columns, found = columns)
        fixed (double* entryValues = matrix.Values, sum = sums, result = values)
        fixed (bool* seen = met)
        {
            nint next = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                double factor = factors[i];

                // Whether a column is new cannot be predicted, so the loop counts it instead of branching on it.
                for (nint at = starts[rows[i]], end = starts[rows[i] + 1]; at < end; at++)
                {
                    nint column = entryColumns[at];
                    found[next] = (int)column;
                    next += 1 - ((byte*)seen)[column];
                    seen[column] = true;
                    sum[column] += factor * entryValues[at];
                }
            }

            for (nint i = 0; i < next; i++)
            {
                nint column = found[i];
                (result[i], sum[column], seen[column]) = (sum[column], 0, false);
            }

            count = (int)next;
        }
    }
}
