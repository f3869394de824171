namespace SplitLsq.Meshes.Gmsh;

/// <summary>Finds the faces on the boundary of a mesh, and matches a file's tagged elements to its faces.</summary>
internal sealed class FaceMarker
{
    private readonly Mesh mesh;
    private readonly TagSets tagSets;
    private readonly Findings findings;
    private readonly GroupCounter counter;
    private readonly ElementList tagged;
    private readonly CornerIndex index;
    private readonly bool[] isTaggedVertex, isMatched;

    /// <param name="vertexOfNode">-1 for a node that no cell uses.</param>
    public FaceMarker(Mesh mesh, MshContent content, int[] vertexOfNode, Findings findings)
    {
        this.mesh = mesh;
        this.findings = findings;
        tagSets = content.TagSets;
        var elements = content.Elements[mesh.Dimension - 1] ?? new ElementList(1);
        tagged = new ElementList(elements.Stride);
        isTaggedVertex = new bool[mesh.VertexCount];
        for (int element = 0; element < elements.Count; element++)
        {
            if (elements[element].TagSet == TagSets.Empty) continue;
            var nodes = elements.CornersOf(element);
            var corners = tagged.Add(elements[element]);
            for (int i = 0; i < nodes.Length; i++)
            {
                // An unused node gets a number of its own that matches no vertex.
                corners[i] = vertexOfNode[nodes[i]] >= 0 ? vertexOfNode[nodes[i]] : ~nodes[i];
                if (corners[i] >= 0) isTaggedVertex[corners[i]] = true;
            }
        }

        index = tagged.MergeRepeats(tagSets, directed: true, findings);
        isMatched = new bool[tagged.Count];
        counter = new GroupCounter(content, mesh.Dimension - 1, findings);
    }

    /// <summary>The marked faces, in the order of their cells, and their groups.</summary>
    public (MarkedFace[] Faces, GroupTable Groups) Mark(FaceNeighbours neighbours)
    {
        // Until the groups are known, a face's label is its set of tags.
        var marked = new List<MarkedFace>();
        Span<int> room = stackalloc int[4];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            int faces = mesh.Reference(cell).Faces.Length;
            for (int face = 0; face < faces; face++)
            {
                var corners = MeshChecks.CornersOf(mesh, cell, face, room);
                int element = Find(corners);
                bool isInner = neighbours.Across[cell * neighbours.SidesPerCell + face] != FaceNeighbours.None;
                if (isInner && (element == CornerIndex.Absent || !PointsOut(element, face, corners))) continue;
                int tagSet = element == CornerIndex.Absent ? TagSets.Empty : tagged[element].TagSet;
                marked.Add(new MarkedFace(cell, face, tagSet, isInner));
                counter.Add(tagSet, isInner);
            }
        }

        WarnOfStrays();
        WarnOfOpposedGroups(marked);
        var (groups, labelOfSet) = counter.Finish();
        return ([.. marked.Select(face => face with { Label = labelOfSet[face.Label] })], groups);
    }

    private int Find(ReadOnlySpan<int> corners)
    {
        foreach (int corner in corners)
            if (!isTaggedVertex[corner]) return CornerIndex.Absent;
        int element = index.SlotFor(corners);
        if (element != CornerIndex.Absent) isMatched[element] = true;
        return element;
    }

    // Face 1 of an interval is its right end.
    private bool PointsOut(int element, int face, ReadOnlySpan<int> corners) =>
        mesh.Dimension == 1 ? face == 1 : CornerIndex.SameDirection(tagged.CornersOf(element), corners) == (tagSets[tagged[element].TagSet][0] > 0);

    private void WarnOfStrays()
    {
        int[] strays = [.. Enumerable.Range(0, tagged.Count).Where(element => !isMatched[element])];
        if (strays.Length == 0) return;
        findings.Warn(
            $"{strays.Length} of the elements of {NamesIn(strays.Select(element => tagged[element].TagSet))} are not faces of any cell, and are ignored "
            + $"(the first is element {tagged[strays[0]].Tag}). Join them to the mesh with BooleanFragments, or put the cells beside them in a physical group.");
    }

    private void WarnOfOpposedGroups(List<MarkedFace> marked)
    {
        int[] opposed = [.. marked.Where(face => face.IsInner).Select(face => face.Label).Distinct().Where(set => tagSets[set].Min() < 0 && tagSets[set].Max() > 0)];
        if (opposed.Length > 0 && mesh.Dimension > 1)
            findings.Warn($"the groups {NamesIn(opposed)} share inner faces in opposite directions. Outflow there follows the group with the lowest number.");
    }

    private string NamesIn(IEnumerable<int> sets) => Findings.Quoted(sets.Distinct().SelectMany(set => tagSets[set]).Select(counter.NameOf).Distinct());
}
