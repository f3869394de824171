using System.Runtime.InteropServices;
using SplitLsq.Memory;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>All that is known of an element but its corners.</summary>
/// <param name="Line">0 in a binary file.</param>
/// <param name="TagSet">Its physical groups, as a number of <see cref="TagSets"/>.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct Element(long Tag, int Line, int TagSet, CellShape Shape);

/// <summary>The elements of one dimension, in the file's order, by their corners.</summary>
internal sealed class ElementList(int stride)
{
    /// <summary>The most elements or nodes whose arrays stay within a 32-bit index.</summary>
    public const int Limit = 250_000_000;

    private Element[] entries = [];
    private int[] corners = [];

    /// <summary>The room for corners that each element has.</summary>
    public int Stride => stride;

    public int Count { get; private set; }

    public ref Element this[int element] => ref entries[element];

    /// <summary>Makes room for elements with this many corners.</summary>
    public void Widen(int wanted)
    {
        if (wanted <= stride) return;
        int[] wider = Pages.Allocate<int>(entries.Length * wanted);
        for (int element = 0; element < Count; element++) CornersOf(element).CopyTo(wider.AsSpan(element * wanted));
        corners = wider;
        stride = wanted;
    }

    public Span<int> CornersOf(int element) => corners.AsSpan(element * stride, ReferenceCell.Of(entries[element].Shape).Vertices.Length);

    public void Reserve(int more)
    {
        if (Count + more <= entries.Length) return;
        int capacity = Math.Min(Limit, Math.Max(Count + more, 2 * Count));
        (var oldEntries, int[] oldCorners) = (entries, corners);
        (entries, corners) = (Pages.Allocate<Element>(capacity), Pages.Allocate<int>(capacity * stride));
        oldEntries.CopyTo(entries, 0);
        oldCorners.CopyTo(corners, 0);
    }

    /// <summary>Appends an element, and returns its corners to be filled in.</summary>
    public Span<int> Add(Element element)
    {
        Reserve(1);
        entries[Count] = element;
        return CornersOf(Count++);
    }

    /// <summary>
    /// Keeps the first of the elements that have the same corners, and gives it the groups of all.
    /// Returns an index of those that are left.
    /// </summary>
    public CornerIndex MergeRepeats(TagSets tagSets, bool directed, Findings findings)
    {
        const int MostGroups = 100;
        var index = new CornerIndex(this);
        int kept = 0;
        for (int element = 0; element < Count; element++)
        {
            ref int first = ref index.SlotFor(CornersOf(element));
            if (first == CornerIndex.Absent)
            {
                entries[kept] = entries[element];
                if (kept < element) CornersOf(element).CopyTo(CornersOf(kept));
                first = kept++;
                continue;
            }

            bool reversed = directed && !CornerIndex.SameDirection(CornersOf(first), CornersOf(element));
            ref var entry = ref entries[first];
            entry.TagSet = tagSets.Union(entry.TagSet, entries[element].TagSet, reversed);
            if (tagSets[entry.TagSet].Length > MostGroups) throw findings.Error($"element {entry.Tag} is repeated in more than {MostGroups} groups.", entry.Line);
        }

        Count = kept;
        return index;
    }
}
