namespace SplitLsq.Meshes.Gmsh;

/// <summary>Formats 4.0 and 4.1, in which elements come in blocks, one for each entity, and entities carry the physical groups.</summary>
/// <param name="isOld">Whether it is 4.0, with narrower tags and another order of fields.</param>
internal sealed class MshVersion4(MshScanner scanner, MshContent content, bool isOld) : IMshVersion
{
    private readonly Dictionary<(int Dimension, int Tag), int> tagSets = [];

    public bool TryRead(string section)
    {
        if (section is not ("Entities" or "PartitionedEntities" or "Nodes" or "Elements")) return false;
        if (scanner.IsBinary) scanner.EndLine();
        if (section == "Nodes") ReadNodes();
        else if (section == "Elements") ReadElements();
        else ReadEntities(partitioned: section != "Entities");
        return true;
    }

    private void ReadEntities(bool partitioned)
    {
        if (content.Elements.Any(list => list is not null)) throw scanner.Error("entities must come before $Elements.");
        if (partitioned)
        {
            scanner.Size();
            ReadInts(2, "ghost entities");
        }

        int[] counts = [ReadCount(5, "points"), ReadCount(9, "curves"), ReadCount(9, "surfaces"), ReadCount(9, "volumes")];
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            if (counts[dimension] > 0) content.ModelDimension = Math.Max(content.ModelDimension, dimension);
            for (int i = 0; i < counts[dimension]; i++) ReadEntity(dimension, partitioned);
        }
    }

    private void ReadEntity(int dimension, bool partitioned)
    {
        int tag = scanner.Int();
        var parent = (Dimension: dimension, Tag: tag);
        if (partitioned)
        {
            parent = (scanner.Int(), scanner.Int());
            ReadInts(1, "partitions");
        }

        scanner.SkipReals(dimension == 0 && !isOld ? 3 : 6);
        int tagSet = content.TagSets.Of(ReadInts(1, "physical groups"));
        if (dimension > 0) ReadInts(1, "bounding entities");

        // A piece belongs to the groups of the entity that it was cut from. A cut between partitions belongs to none,
        // though Gmsh gives it the numbers of the groups that it runs through.
        if (partitioned) tagSet = parent.Dimension == dimension ? tagSets.GetValueOrDefault(parent, tagSet) : TagSets.Empty;
        tagSets[(dimension, tag)] = tagSet;
    }

    private void ReadNodes()
    {
        (int blocks, int total) = ReadTotals(4, "nodes");
        var nodes = new NodeTable(total, scanner);
        int first = 0;
        for (int block = 0; block < blocks; block++)
        {
            int dimension = ReadBlockEntity().Dimension;
            int parameters = scanner.Int() != 0 ? dimension : 0;
            int end = first + ReadBlockCount(total - first, "nodes");
            for (int node = first; node < end && !isOld; node++) nodes.SetTag(node, scanner.Size());
            for (int node = first; node < end; node++)
            {
                if (isOld) nodes.SetTag(node, scanner.Int());
                nodes.ReadPosition(node);
                scanner.SkipReals(parameters);
            }

            first = end;
        }

        if (first < total) throw scanner.Error($"$Nodes announces {total} nodes, but its blocks hold {first}.");
        nodes.BuildIndex();
        content.Nodes = nodes;
    }

    private void ReadElements()
    {
        (int blocks, int total) = ReadTotals(2, "elements");
        int left = total;
        for (int block = 0; block < blocks; block++)
        {
            int tagSet = tagSets.GetValueOrDefault(ReadBlockEntity(), TagSets.Empty);
            var type = ElementType.Read(scanner);
            int count = scanner.Bounded(ReadBlockCount(left, "elements"), 1 + type.Nodes, "elements");
            if (count == 0) continue;
            var list = content.ListFor(type);
            list.Reserve(count);
            for (int i = 0; i < count; i++) content.ReadElement(scanner, type, list, isOld ? scanner.Int() : scanner.Size(), tagSet, wideTags: !isOld);
            left -= count;
        }

        if (left > 0) throw scanner.Error($"$Elements announces {total} elements, but its blocks hold {total - left}.");
    }

    private (int Blocks, int Total) ReadTotals(int numbersEach, string items)
    {
        var totals = (ReadCount(4, "blocks"), ReadCount(numbersEach, items));

        // The lowest and the highest tag follow. They are not relied on.
        for (int i = 0; i < 2 && !isOld; i++) scanner.Size();
        return totals;
    }

    private (int Dimension, int Tag) ReadBlockEntity()
    {
        int first = scanner.Int(), second = scanner.Int();
        var entity = isOld ? (Dimension: second, Tag: first) : (Dimension: first, Tag: second);
        return entity.Dimension is >= 0 and <= 3 ? entity : throw scanner.Error($"a block's dimension must be 0 to 3, not {entity.Dimension}.");
    }

    private int ReadBlockCount(int left, string items)
    {
        long count = scanner.Size();
        return count >= 0 && count <= left ? (int)count : throw scanner.Error($"a block has {count} {items}, but only {left} are left of the section's count.");
    }

    private int ReadCount(int numbersEach, string items) => scanner.Bounded(scanner.Size(), numbersEach, items);

    private int[] ReadInts(int numbersEach, string items)
    {
        var values = new int[numbersEach * ReadCount(numbersEach, items)];
        for (int i = 0; i < values.Length; i++) values[i] = scanner.Int();
        return values;
    }
}
