using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Where the solver keeps each entry of a vector: the owned ones in slots, padded to whole slices, and then the ghosts.
/// Unused slots always hold zero.
/// </summary>
internal sealed class RowOrder
{
    private const int WindowPerEntry = 512;

    /// <param name="slots">Has an entry for each local index, of which the owned ones are set.</param>
    public RowOrder(IndexMap map, int[] slots, int ownedSlots)
    {
        for (int ghost = map.Owned; ghost < map.Local; ghost++) slots[ghost] = ownedSlots + ghost - map.Owned;
        (SlotOf, Owned, OwnedSlots, Length) = (slots, map.Owned, ownedSlots, ownedSlots + map.Ghosts.Length);
    }

    /// <summary>The slot of each local index.</summary>
    public int[] SlotOf { get; }

    public int Owned { get; }

    public int OwnedSlots { get; }

    public int Length { get; }

    public static int WholeSlices(int rows) => (rows + Simd.Width - 1) / Simd.Width * Simd.Width;

    public static RowOrder Natural(IndexMap map) => new(map, [.. Enumerable.Range(0, map.Local)], WholeSlices(map.Owned));

    /// <summary>
    /// An order in which the rows of a slice are not coupled, so that Gauss–Seidel can relax them in one instruction.
    /// Rows are coloured within windows small enough to stay in cache, with the coarse rows of each window first.
    /// </summary>
    public static RowOrder Coloured(DistributedMatrix matrix, bool[] isCoarse)
    {
        (int[] starts, int[] columns, _) = matrix.Rows;
        int owned = matrix.Owned;
        int window = Math.Min(owned, (int)Math.Min(1 << 15, WindowPerEntry * (long)starts[owned] / Math.Max(owned, 1)));
        var slots = new int[matrix.Map.Local];
        var colours = new int[window];
        var takenBy = new int[2 * window + 2];
        var keys = new long[window];
        int next = 0;
        for (int first = 0; first < owned; first += window)
        {
            int count = Math.Min(window, owned - first);
            for (int i = 0; i < count; i++)
            {
                int row = first + i;
                for (int at = starts[row]; at < starts[row + 1]; at++)
                    if ((uint)(columns[at] - first) < (uint)i) takenBy[colours[columns[at] - first]] = row + 1;
                int colour = isCoarse[row] ? 0 : window;
                while (takenBy[colour] == row + 1) colour++;
                colours[i] = colour;
            }

            // Within a colour, rows of like length on both sides of the diagonal waste the least padding.
            for (int i = 0; i < count; i++)
            {
                int row = first + i, earlier = 0;
                for (int at = starts[row]; at < starts[row + 1]; at++)
                {
                    int other = columns[at] - first;
                    earlier += other < 0 || (other < count && colours[other] < colours[i]) ? 1 : 0;
                }

                long length = Math.Min(starts[row + 1] - starts[row], short.MaxValue);
                keys[i] = (long)colours[i] << 45 | (long)Math.Min(earlier, short.MaxValue) << 30 | length << 15 | (uint)i;
            }

            Array.Sort(keys, 0, count);
            for (int i = 0; i < count; i++)
            {
                if (i == 0 || keys[i] >> 45 != keys[i - 1] >> 45) next = WholeSlices(next);
                slots[first + (int)(keys[i] & short.MaxValue)] = next++;
            }
        }

        return new RowOrder(matrix.Map, slots, WholeSlices(next));
    }
}
