namespace SplitLsq.Algebra.Cholesky;

/// <summary>
/// The reverse of a breadth-first search from a far row, after Cuthill and McKee. Elimination then moves through the mesh as
/// one front, which does not cut the long, thin modes of an anisotropy as the separators of a dissection would.
/// </summary>
internal static class BandOrder
{
    /// <param name="isLeftOut">For each column; these get no place.</param>
    public static int[] Of(SparseRows matrix, bool[] isLeftOut)
    {
        var order = new int[isLeftOut.AsSpan().Count(false)];
        bool[] isSeen = [.. isLeftOut];
        for (int row = 0, first = 0; first < order.Length; row++)
        {
            if (isSeen[row]) continue;
            int end = Search(row, first);
            foreach (int found in order.AsSpan(first..end)) isSeen[found] = false;
            first = Search(order[end - 1], first);
        }

        Array.Reverse(order);
        return order;

        int Search(int start, int first)
        {
            int end = first + 1;
            isSeen[order[first] = start] = true;
            for (int next = first; next < end; next++)
            {
                foreach (int column in matrix.ColumnsOf(order[next]))
                    if (!isSeen[column]) isSeen[order[end++] = column] = true;
            }

            return end;
        }
    }
}
