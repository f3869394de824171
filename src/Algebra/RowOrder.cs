using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Where the solver keeps each entry of a vector: the owned ones in slots, padded to whole slices, and then the ghosts.
/// Unused slots always hold zero.
/// </summary>
internal sealed class RowOrder
{
    /// <param name="slots">Has an entry for each local index, of which the owned ones are set.</param>
    public RowOrder(IndexMap map, int[] slots, int ownedSlots)
    {
        for (int ghost = map.Owned; ghost < map.Local; ghost++) slots[ghost] = ownedSlots + ghost - map.Owned;
        (SlotOf, Owned, OwnedSlots, Length) = (slots, map.Owned, ownedSlots, ownedSlots + map.Ghosts.Length + 1);
    }

    /// <summary>The slot of each local index.</summary>
    public int[] SlotOf { get; }

    public int Owned { get; }

    public int OwnedSlots { get; }

    public int Length { get; }

    /// <summary>The last slot, which is never used.</summary>
    public int ZeroSlot => Length - 1;

    public static int WholeSlices(int rows) => (rows + Simd.Width - 1) / Simd.Width * Simd.Width;

    public static RowOrder Natural(IndexMap map) => new(map, [.. Enumerable.Range(0, map.Local)], WholeSlices(map.Owned));
}
