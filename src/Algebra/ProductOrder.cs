using System.Runtime.InteropServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>
/// The order in which a matrix product is quickest. It stays close to the mesh's, in which the rows of a slice share most of their
/// columns. A smoother's order parts neighbours, and in it a row of 27 entries reads eight times as many lines of the vector.
/// </summary>
internal static class ProductOrder
{
    // Within so many rows, those of like length share a slice, which saves padding.
    private const int Window = 128;

    /// <summary>The rows that must wait for the halo come last.</summary>
    /// <param name="interiorSlices">So many slices hold none of them.</param>
    public static RowOrder Of(DistributedMatrix matrix, out int interiorSlices)
    {
        (var rows, int owned) = (matrix.Rows, matrix.Owned);
        int[] slots = Pages.Allocate<int>(matrix.Map.Local, clear: false);
        List<int> window = [], boundary = [];
        int placed = 0;
        for (int row = 0; row < owned; row++)
        {
            (rows.ColumnsOf(row).ContainsAnyInRange(owned, int.MaxValue) ? boundary : window).Add(row);
            if (window.Count < Window && row < owned - 1) continue;
            Place(CollectionsMarshal.AsSpan(window), rows.Starts, slots, ref placed);
            window.Clear();
        }

        interiorSlices = placed / Simd.Width;
        for (int first = 0; first < boundary.Count; first += Window)
            Place(CollectionsMarshal.AsSpan(boundary).Slice(first, Math.Min(Window, boundary.Count - first)), rows.Starts, slots, ref placed);
        return new RowOrder(matrix.Map, slots, RowOrder.WholeSlices(owned));
    }

    // A counting sort, which keeps rows of one length in their order.
    private static void Place(ReadOnlySpan<int> window, int[] starts, int[] slots, ref int placed)
    {
        int longest = 0;
        foreach (int row in window) longest = Math.Max(longest, starts[row + 1] - starts[row]);
        Span<int> next = longest < 1024 ? stackalloc int[longest + 1] : new int[longest + 1];
        foreach (int row in window) next[starts[row + 1] - starts[row]]++;
        foreach (ref int count in next) (count, placed) = (placed, placed + count);
        foreach (int row in window) slots[row] = next[starts[row + 1] - starts[row]]++;
    }
}
