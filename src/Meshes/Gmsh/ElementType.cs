namespace SplitLsq.Meshes.Gmsh;

/// <summary>One of Gmsh's numbered element types, up to order 5. Its nodes are its corners, those of each edge, and the rest.</summary>
internal readonly record struct ElementType(CellShape Shape, int Order, int Nodes)
{
    public const int MostNodes = 216;

    private static readonly int[][][] EdgesOfShape =
    [
        [],
        [[0, 1]],
        [[0, 1], [1, 2], [2, 0]],
        [[0, 1], [1, 2], [2, 3], [3, 0]],
        [[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]],
        [[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]],
        [[0, 1], [0, 2], [0, 3], [1, 2], [1, 4], [2, 5], [3, 4], [3, 5], [4, 5]],
        [[0, 1], [0, 3], [0, 4], [1, 2], [1, 4], [2, 3], [2, 4], [3, 4]],
    ];

    private static readonly int[][][] QuadrilateralsOfShape =
    [
        [],
        [],
        [],
        [[0, 1, 2, 3]],
        [],
        [[0, 3, 2, 1], [0, 1, 5, 4], [0, 4, 7, 3], [1, 2, 6, 5], [2, 3, 7, 6], [4, 5, 6, 7]],
        [[0, 1, 4, 3], [0, 3, 5, 2], [1, 2, 5, 4]],
        [[0, 3, 2, 1]],
    ];

    private static readonly ElementType[] ByNumber = Tabulate();

    /// <summary>In the order of their nodes.</summary>
    public int[][] Edges => EdgesOfShape[(int)Shape];

    /// <summary>In the order of the nodes that a complete element of second order has in their middles.</summary>
    public int[][] Quadrilaterals => QuadrilateralsOfShape[(int)Shape];

    public int Number => Array.IndexOf(ByNumber, this);

    public static ElementType Read(MshScanner scanner)
    {
        int number = scanner.Int();
        return number >= 0 && number < ByNumber.Length && ByNumber[number].Nodes > 0 ? ByNumber[number] : throw scanner.Error(
            $"element type {number} is not supported; lines, triangles, quadrilaterals, tetrahedra, hexahedra, prisms and pyramids "
            + "up to order 5 are. Set Mesh.ElementOrder = 1 or 2.");
    }

    private static ElementType[] Tabulate()
    {
        var types = new ElementType[138];
        types[15] = new(CellShape.Point, 1, 1);
        Add(CellShape.Interval, [1, 8, 26, 27, 28], [2, 3, 4, 5, 6], []);
        Add(CellShape.Triangle, [2, 9, 21, 23, 25], [3, 6, 10, 15, 21], [20, 22, 24]);
        Add(CellShape.Quadrilateral, [3, 10, 36, 37, 38], [4, 9, 16, 25, 36], [16, 39, 40, 41]);
        Add(CellShape.Tetrahedron, [4, 11, 29, 30, 31], [4, 10, 20, 35, 56], [137, 32, 33]);
        Add(CellShape.Hexahedron, [5, 12, 92, 93, 94], [8, 27, 64, 125, 216], [17, 99, 100, 101]);
        Add(CellShape.Prism, [6, 13, 90, 91, 106], [6, 18, 40, 75, 126], [18, 111, 112, 113]);
        Add(CellShape.Pyramid, [7, 14, 118, 119, 120], [5, 14, 30, 55, 91], [19, 125, 126, 127]);
        return types;

        // Both lists of numbers end at order 5. An incomplete element has nodes on its edges only.
        void Add(CellShape shape, int[] complete, int[] nodes, int[] incomplete)
        {
            for (int order = 1; order <= 5; order++) types[complete[order - 1]] = new(shape, order, nodes[order - 1]);
            for (int order = 6 - incomplete.Length; order <= 5; order++)
                types[incomplete[^(6 - order)]] = new(shape, order, nodes[0] + (order - 1) * EdgesOfShape[(int)shape].Length);
        }
    }
}
