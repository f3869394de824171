namespace SplitLsq.Meshes.Gmsh;

/// <summary>
/// Cuts each pyramid into two tetrahedra, and its neighbours to match. The diagonal of its base runs on through the column of
/// hexahedra under it, which become pairs of prisms. Where columns cross or meet a prism, all the cells that quadrilaterals join
/// become tetrahedra instead, with every quadrilateral cut from its lowest node. No node is added.
/// </summary>
internal sealed class PyramidCutter
{
    private const int None = -1;
    private const int SidesPerCell = 6;

    private readonly ElementList cells;
    private readonly NodeTable nodes;

    // For each quadrilateral, the one or two sides that it is: cell * SidesPerCell + face.
    private readonly Dictionary<(int, int), (int First, int Second)> sides = [];

    // For each quadrilateral that is cut, a node on its diagonal.
    private readonly Dictionary<(int, int), int> cuts = [];

    // For each cell of a column, a face that the column runs through.
    private readonly Dictionary<int, int> columns = [];
    private readonly HashSet<int> shattered = [];

    private PyramidCutter(ElementList cells, NodeTable nodes)
    {
        this.cells = cells;
        this.nodes = nodes;
        for (int cell = 0; cell < cells.Count; cell++)
        {
            foreach (int face in QuadrilateralsOf(cell))
            {
                var key = Key(Corners(cell, face));
                int side = cell * SidesPerCell + face;
                sides[key] = sides.TryGetValue(key, out var known) ? (known.First, side) : (side, None);
            }
        }
    }

    /// <summary>Replaces the cells and the faces of a file that has pyramids. The pieces of an element keep its tag and groups.</summary>
    public static void Cut(MshContent content, Findings findings)
    {
        if (content.Elements[3] is not { } cells || !Pyramids(cells).Any()) return;
        cells.MergeRepeats(content.TagSets, directed: false, findings);
        var cutter = new PyramidCutter(cells, content.Nodes!);
        int[] blocked = [.. Pyramids(cells).Where(pyramid => !cutter.TryColumn(pyramid))];
        cutter.Shatter(blocked);
        content.Elements[3] = cutter.CutCells();
        if (content.Elements[2] is { } faces) content.Elements[2] = cutter.CutFaces(faces);
    }

    private static IEnumerable<int> Pyramids(ElementList cells) =>
        Enumerable.Range(0, cells.Count).Where(cell => cells[cell].Shape == CellShape.Pyramid);

    // A quadrilateral is known by its lowest node and the one opposite.
    private static (int, int) Key(int[] corners) => (corners.Min(), From(corners, corners.Min())[2]);

    private static int[] From(int[] corners, int first) =>
        [.. corners[Array.IndexOf(corners, first)..], .. corners[..Array.IndexOf(corners, first)]];

    private static void Add(ElementList list, Element element, CellShape shape, ReadOnlySpan<int> corners) =>
        corners.CopyTo(list.Add(element with { Shape = shape }));

    private int[][] FacesOf(int cell) => ReferenceCell.Of(cells[cell].Shape).Faces;

    private IEnumerable<int> QuadrilateralsOf(int cell) =>
        Enumerable.Range(0, FacesOf(cell).Length).Where(face => FacesOf(cell)[face].Length == 4);

    private int[] Corners(int cell, int face) => Array.ConvertAll(FacesOf(cell)[face], corner => cells.CornersOf(cell)[corner]);

    private int Across(int cell, int face) =>
        sides[Key(Corners(cell, face))] is var (first, second) && first == cell * SidesPerCell + face ? second : first;

    // The other end of the hexahedron's edge that leaves a face at a node.
    private int Beyond(int cell, int face, int node)
    {
        var vertices = ReferenceCell.Of(CellShape.Hexahedron).Vertices;
        double[] image = [.. vertices[cells.CornersOf(cell).IndexOf(node)]];
        image[face / 2] = 1 - image[face / 2];
        return cells.CornersOf(cell)[Array.FindIndex(vertices, vertex => vertex.SequenceEqual(image))];
    }

    // A node on the base's shorter diagonal; or on the other, if the base is so warped or dented that a piece would be inside out.
    private int BestDiagonal(int pyramid)
    {
        int[] own = cells.CornersOf(pyramid).ToArray();
        var at = Array.ConvertAll(own, node => Triple.From(nodes.Positions.AsSpan(3 * node, 3)));
        double Piece(int corner) => (at[(corner + 1) % 4] - at[corner]).Cross(at[(corner + 3) % 4] - at[corner]).Dot(at[4] - at[corner]);
        int shorter = (at[2] - at[0]).Length <= (at[3] - at[1]).Length ? 0 : 1;
        return own[Piece(1 - shorter) * Piece(3 - shorter) > 0 ? shorter : 1 - shorter];
    }

    private bool TryColumn(int pyramid)
    {
        if (cuts.ContainsKey(Key(Corners(pyramid, 0)))) return true;
        int node = BestDiagonal(pyramid);
        for (int cell = pyramid, face = 0; ; face ^= 1)
        {
            cuts[Key(Corners(cell, face))] = node;
            if (Across(cell, face) is not (int side and not None)) return true;
            (cell, face) = Math.DivRem(side, SidesPerCell);
            if (cells[cell].Shape == CellShape.Pyramid) return true;
            if (cells[cell].Shape != CellShape.Hexahedron || cells.CornersOf(cell).ToArray().Distinct().Count() < 8) return false;
            if (!columns.TryAdd(cell, face)) return false;
            node = Beyond(cell, face, node);
        }
    }

    private void Shatter(int[] seeds)
    {
        var waiting = new Stack<int>(seeds);
        while (waiting.TryPop(out int cell))
        {
            if (!shattered.Add(cell)) continue;
            foreach (int face in QuadrilateralsOf(cell))
            {
                cuts[Key(Corners(cell, face))] = Corners(cell, face).Min();
                if (Across(cell, face) is int side and not None) waiting.Push(side / SidesPerCell);
            }
        }
    }

    // The two triangles of a quadrilateral that is cut, turning as it does; or else the face itself.
    private int[][] Pieces(int[] face)
    {
        if (face.Length < 4 || !cuts.TryGetValue(Key(face), out int node) || !face.Contains(node)) return [face];
        int[] turned = From(face, node);
        return [turned[..3], [turned[0], turned[2], turned[3]]];
    }

    private ElementList CutCells()
    {
        var list = new ElementList(cells.Stride);
        list.Widen(ReferenceCell.Of(CellShape.Prism).Vertices.Length);
        for (int cell = 0; cell < cells.Count; cell++)
        {
            var element = cells[cell];
            if (element.Shape == CellShape.Pyramid)
            {
                AddCone(list, cell, cells.CornersOf(cell)[4]);
            }
            else if (shattered.Contains(cell))
            {
                AddCone(list, cell, cells.CornersOf(cell).ToArray().Min());
            }
            else if (columns.TryGetValue(cell, out int face))
            {
                foreach (int[] floor in Pieces(Corners(cell, face)))
                    Add(list, element, CellShape.Prism, [.. floor, .. floor.Select(node => Beyond(cell, face, node))]);
            }
            else
            {
                Add(list, element, element.Shape, cells.CornersOf(cell));
            }
        }

        return list;
    }

    // The tetrahedra between a corner and the faces that it is not on.
    private void AddCone(ElementList list, int cell, int apex)
    {
        for (int face = 0; face < FacesOf(cell).Length; face++)
        {
            if (Corners(cell, face).Contains(apex)) continue;
            foreach (int[] triangle in Pieces(Corners(cell, face))) Add(list, cells[cell], CellShape.Tetrahedron, [apex, .. triangle]);
        }
    }

    private ElementList CutFaces(ElementList faces)
    {
        var list = new ElementList(faces.Stride);
        for (int face = 0; face < faces.Count; face++)
        {
            foreach (int[] piece in Pieces(faces.CornersOf(face).ToArray()))
                Add(list, faces[face], piece.Length == 3 ? CellShape.Triangle : CellShape.Quadrilateral, piece);
        }

        return list;
    }
}
