namespace SplitLsq.Meshes.Gmsh;

/// <summary>Format 2.2, in which each element carries one physical group and is repeated for any other.</summary>
internal sealed class MshVersion2(MshScanner scanner, MshContent content) : IMshVersion
{
    public bool TryRead(string section)
    {
        if (section is "Nodes" or "ParametricNodes") ReadNodes(parametric: section != "Nodes");
        else if (section == "Elements") ReadElements();
        else return false;
        return true;
    }

    private void ReadNodes(bool parametric)
    {
        var nodes = new NodeTable(ReadCount(4, "nodes"), scanner);
        for (int node = 0; node < nodes.Count; node++)
        {
            nodes.SetTag(node, scanner.Int());
            nodes.ReadPosition(node);
            if (!parametric) continue;
            int dimension = scanner.Int();
            scanner.Int();
            scanner.SkipReals(dimension is 1 or 2 ? dimension : 0);
        }

        nodes.BuildIndex();
        content.Nodes = nodes;
    }

    private void ReadElements()
    {
        int left = ReadCount(2, "elements");
        while (left > 0)
        {
            if (scanner.IsBinary)
            {
                var type = ElementType.Read(scanner);
                int count = scanner.Int(), tags = scanner.Int();
                if (count < 0 || count > left) throw scanner.Error($"a block of {count} elements does not fit the count of $Elements.");
                for (int i = 0; i < count; i++) ReadElement(scanner.Int(), type, tags);
                left -= count;
            }
            else
            {
                ReadElement(scanner.TextLong(), ElementType.Read(scanner), scanner.Int());
                left--;
            }
        }
    }

    // The first tag is the physical group. The others name the entity and the partitions.
    private void ReadElement(long element, ElementType type, int tags)
    {
        if (tags < 0) throw scanner.Error($"element {element} has a negative count of tags.");
        int physical = tags > 0 ? scanner.Int() : 0;
        for (int i = 1; i < tags; i++) scanner.Int();
        content.ReadElement(scanner, type, content.ListFor(type), element, content.TagSets.Single(physical), wideTags: false);
    }

    private int ReadCount(int numbersEach, string items)
    {
        int count = scanner.Bounded(scanner.TextLong(), numbersEach, items);
        if (scanner.IsBinary) scanner.EndLine();
        return count;
    }
}
