namespace SplitLsq.Meshes.Gmsh;

/// <summary>What a file holds, whatever its version, before any check of the geometry.</summary>
internal sealed class MshContent
{
    private readonly int[] room = new int[ElementType.MostNodes];

    public NodeTable? Nodes { get; set; }

    /// <summary>The elements of each dimension, from 0 to 3; null where there are none.</summary>
    public ElementList?[] Elements { get; } = new ElementList?[4];

    public TagSets TagSets { get; } = new();

    public Dictionary<(int Dimension, int Number), string> Names { get; } = [];

    public List<RigidMotion> Repeats { get; } = [];

    /// <summary>The highest dimension that the file's geometry or group names speak of, meshed or not.</summary>
    public int ModelDimension { get; set; }

    /// <summary>Null unless the file has cells of second or higher order.</summary>
    public Middles? Middles { get; private set; }

    /// <summary>The list that takes elements of a type.</summary>
    public ElementList ListFor(ElementType type)
    {
        var reference = ReferenceCell.Of(type.Shape);
        var list = Elements[reference.Dimension] ??= new ElementList(reference.Vertices.Length);
        list.Widen(reference.Vertices.Length);
        return list;
    }

    /// <summary>Reads the nodes of one element. It keeps the corners, which come first, and what the others say of its curve.</summary>
    /// <param name="wideTags">Whether node tags have the width of a count, rather than four bytes.</param>
    public void ReadElement(MshScanner scanner, ElementType type, ElementList list, long tag, int tagSet, bool wideTags)
    {
        var nodes = Nodes ?? throw scanner.Error("$Elements must come after $Nodes.");
        if (list.Count == ElementList.Limit) throw scanner.Error($"a file may hold {ElementList.Limit} elements at most. Use a coarser mesh and mesh.refine.");
        var corners = list.Add(new Element(tag, scanner.Line, tagSet, type.Shape));
        var all = type.Order == 1 ? corners : room.AsSpan(0, type.Nodes);
        for (int i = 0; i < all.Length; i++)
        {
            long node = wideTags ? scanner.Size() : scanner.Int();
            all[i] = nodes.IndexOf(node);
            if (all[i] < 0) throw scanner.Error($"element {tag} uses node {node}, which $Nodes does not list.");
        }

        if (type.Order == 1) return;
        all[..corners.Length].CopyTo(corners);
        if (type.Shape != CellShape.Interval) (Middles ??= new Middles(nodes)).Add(type, all);
    }
}
