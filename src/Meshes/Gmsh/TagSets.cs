using System.Runtime.InteropServices;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>
/// Gives a number to each set of physical tags. A negative tag means, as in Gmsh, that the element belongs to the
/// group with its direction reversed.
/// </summary>
internal sealed class TagSets
{
    public const int Empty = 0;

    private readonly List<int[]> sets = [[]];
    private readonly Dictionary<int[], int> numbers = new(Comparer) { [[]] = Empty };
    private readonly Dictionary<int, int> singles = [];
    private readonly Dictionary<(int, int, bool), int> unions = [];

    /// <summary>Compares arrays by their entries.</summary>
    public static IEqualityComparer<int[]> Comparer { get; } = EqualityComparer<int[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b),
        values =>
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(values.AsSpan()));
            return hash.ToHashCode();
        });

    public int Count => sets.Count;

    /// <summary>The tags of a set, in the order of their groups' numbers.</summary>
    public int[] this[int set] => sets[set];

    /// <summary>The set of the given tags. Tag 0 stands for no group, and of a tag and its negative the first counts.</summary>
    public int Of(IEnumerable<int> tags)
    {
        int[] set = [.. tags.Where(tag => tag is not (0 or int.MinValue)).DistinctBy(Math.Abs).OrderBy(Math.Abs)];
        if (numbers.TryAdd(set, sets.Count)) sets.Add(set);
        return numbers[set];
    }

    public int Single(int tag) => singles.TryGetValue(tag, out int set) ? set : singles[tag] = Of([tag]);

    /// <param name="reversed">Whether the second set belongs to an element that runs against the first.</param>
    public int Union(int first, int second, bool reversed) =>
        unions.TryGetValue((first, second, reversed), out int set) ? set : unions[(first, second, reversed)] = Join(first, second, reversed ? -1 : 1);

    private int Join(int first, int second, int sign) => Of(sets[first].Concat(sets[second].Select(tag => sign * tag)));
}
