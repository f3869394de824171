using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>A file's nodes in its own order, found by tag. Its size follows their count, however large the tags are.</summary>
internal sealed class NodeTable(int count, MshScanner scanner)
{
    // A table indexed by tag may be this many times longer than the list of nodes. Sparser tags are searched for.
    private const int Sparseness = 8;

    private long[] tags = new long[count];
    private int[] indices = [];
    private long lowest;
    private bool isDense;

    public int Count => count;

    /// <summary>x, y and z of each node.</summary>
    public double[] Positions { get; } = new double[3 * count];

    public void SetTag(int node, long tag) => tags[node] = tag >= 0 ? tag : throw scanner.Error($"the node tag {tag} is negative.");

    public void ReadPosition(int node)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            double value = Positions[3 * node + axis] = scanner.Real();
            if (!double.IsFinite(value)) throw scanner.Error($"node {tags[node]} has a coordinate that is not a finite number.");
        }
    }

    /// <summary>Call it once all nodes are read.</summary>
    public void BuildIndex()
    {
        if (count == 0) return;
        lowest = tags.Min();
        long range = tags.Max() - lowest;
        isDense = range < (long)Sparseness * count;
        if (isDense)
        {
            indices = new int[range + 1];
            Array.Fill(indices, -1);
            for (int node = 0; node < count; node++)
            {
                if (indices[tags[node] - lowest] >= 0) throw Repeated(tags[node]);
                indices[tags[node] - lowest] = node;
            }

            tags = [];
            return;
        }

        indices = [.. Enumerable.Range(0, count)];
        Array.Sort(tags, indices);
        for (int i = 1; i < count; i++)
            if (tags[i] == tags[i - 1]) throw Repeated(tags[i]);
    }

    /// <summary>The node with a tag, or -1.</summary>
    public int IndexOf(long tag)
    {
        long place = tag < lowest ? -1 : isDense ? tag - lowest : tags.AsSpan().BinarySearch(tag);
        return place >= 0 && place < indices.Length ? indices[place] : -1;
    }

    private InputException Repeated(long tag) => scanner.Error($"$Nodes lists node {tag} twice.");
}
