namespace SplitLsq.Meshes.Gmsh;

/// <summary>What a file holds, whatever its version, before any check of the geometry.</summary>
internal sealed class MshContent
{
    public NodeTable? Nodes { get; set; }

    /// <summary>The elements of each dimension, from 0 to 3; null where there are none.</summary>
    public ElementList?[] Elements { get; } = new ElementList?[4];

    public TagSets TagSets { get; } = new();

    public Dictionary<(int Dimension, int Number), string> Names { get; } = [];

    /// <summary>The highest dimension that the file's geometry or group names speak of, meshed or not.</summary>
    public int ModelDimension { get; set; }

    public bool HasHigherOrder { get; private set; }

    /// <summary>The list that takes elements of a type.</summary>
    public ElementList ListFor(ElementType type, MshScanner scanner)
    {
        var reference = ReferenceCell.Of(type.Shape);
        HasHigherOrder |= type.Nodes > reference.Vertices.Length;
        int stride = reference.Dimension == 2 ? 4 : reference.Vertices.Length;
        var list = Elements[reference.Dimension] ??= new ElementList(stride);
        return list.Stride == stride ? list : throw scanner.Error(
            "tetrahedra and hexahedra cannot be mixed. Remove Recombine from the .geo file, or set Mesh.SubdivisionAlgorithm = 2 to get hexahedra only.");
    }

    /// <summary>Reads the nodes of one element and keeps its corners, which always come first.</summary>
    /// <param name="wideTags">Whether node tags have the width of a count, rather than four bytes.</param>
    public void ReadElement(MshScanner scanner, ElementType type, ElementList list, long tag, int tagSet, bool wideTags)
    {
        var nodes = Nodes ?? throw scanner.Error("$Elements must come after $Nodes.");
        if (list.Count == ElementList.Limit) throw scanner.Error($"a file may hold {ElementList.Limit} elements at most. Use a coarser mesh and mesh.refine.");
        var corners = list.Add(new Element(tag, scanner.Line, tagSet, type.Shape));
        for (int i = 0; i < type.Nodes; i++)
        {
            long node = wideTags ? scanner.Size() : scanner.Int();
            if (i >= corners.Length) continue;
            corners[i] = nodes.IndexOf(node);
            if (corners[i] < 0) throw scanner.Error($"element {tag} uses node {node}, which $Nodes does not list.");
        }
    }
}
