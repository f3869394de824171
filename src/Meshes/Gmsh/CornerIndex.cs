using System.Numerics;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>A hash table that finds an element of a list by its corners, in any order.</summary>
internal sealed class CornerIndex
{
    public const int Absent = -1;

    private readonly ElementList elements;
    private readonly (int Element, int Hash)[] slots;

    /// <summary>An empty index with room for the whole list.</summary>
    public CornerIndex(ElementList elements)
    {
        this.elements = elements;
        slots = new (int, int)[BitOperations.RoundUpToPowerOf2((uint)(elements.Count + elements.Count / 4 + 2))];
        Array.Fill(slots, (Absent, 0));
    }

    /// <summary>Whether two lists of the same face's corners give it the same normal.</summary>
    public static bool SameDirection(ReadOnlySpan<int> first, ReadOnlySpan<int> second) =>
        first.Length <= 2 ? first[0] == second[0] : second[(second.IndexOf(first[0]) + 1) % second.Length] == first[1];

    /// <summary>The element with these corners, or <see cref="Absent"/> in the place where it is to be entered.</summary>
    public ref int SlotFor(ReadOnlySpan<int> corners)
    {
        int hash = 0, mask = slots.Length - 1;
        foreach (int corner in corners) hash += HashCode.Combine(corner);
        for (int place = hash & mask; ; place = (place + 1) & mask)
        {
            ref var slot = ref slots[place];
            if (slot.Element == Absent) slot.Hash = hash;
            else if (slot.Hash != hash || !SameSet(corners, elements.CornersOf(slot.Element))) continue;
            return ref slot.Element;
        }
    }

    private static bool SameSet(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        if (first.Length != second.Length) return false;
        for (int i = 0; i < first.Length; i++)
            if (!second.Contains(first[i]) || !first.Contains(second[i])) return false;
        return true;
    }
}
