namespace SplitLsq.Meshes.Gmsh;

/// <summary>One of Gmsh's numbered element types, up to order 5.</summary>
internal readonly record struct ElementType(CellShape Shape, int Nodes)
{
    public static ElementType Read(MshScanner scanner)
    {
        int number = scanner.Int();
        return number switch
        {
            15 => new(CellShape.Point, 1),
            1 => new(CellShape.Interval, 2),
            8 => new(CellShape.Interval, 3),
            26 or 27 or 28 => new(CellShape.Interval, number - 22),
            2 => new(CellShape.Triangle, 3),
            9 => new(CellShape.Triangle, 6),
            >= 20 and <= 25 => new(CellShape.Triangle, Pick(number - 20, [9, 10, 12, 15, 15, 21])),
            3 => new(CellShape.Quadrilateral, 4),
            16 => new(CellShape.Quadrilateral, 8),
            10 => new(CellShape.Quadrilateral, 9),
            >= 36 and <= 41 => new(CellShape.Quadrilateral, Pick(number - 36, [16, 25, 36, 12, 16, 20])),
            4 => new(CellShape.Tetrahedron, 4),
            11 => new(CellShape.Tetrahedron, 10),
            137 => new(CellShape.Tetrahedron, 16),
            >= 29 and <= 33 => new(CellShape.Tetrahedron, Pick(number - 29, [20, 35, 56, 22, 28])),
            5 => new(CellShape.Hexahedron, 8),
            17 => new(CellShape.Hexahedron, 20),
            12 => new(CellShape.Hexahedron, 27),
            92 or 93 or 94 => new(CellShape.Hexahedron, Pick(number - 92, [64, 125, 216])),
            99 or 100 or 101 => new(CellShape.Hexahedron, Pick(number - 99, [32, 44, 56])),
            6 or 13 or 18 or 90 or 91 or (>= 106 and <= 117) => throw scanner.Error(
                "the mesh has prisms, which are not supported. Remove Recombine from the Extrude to get tetrahedra, or set Mesh.SubdivisionAlgorithm = 2 to get hexahedra."),
            7 or 14 or 19 or (>= 118 and <= 131) => throw scanner.Error(
                "the mesh has pyramids, which are not supported. Remove Recombine from the surfaces and set Mesh.RecombineAll = 0 to get tetrahedra only."),
            _ => throw scanner.Error(
                $"element type {number} is not supported; lines, triangles, quadrilaterals, tetrahedra and hexahedra up to order 5 are. Set Mesh.ElementOrder = 1."),
        };
    }

    private static int Pick(int index, ReadOnlySpan<int> nodes) => nodes[index];
}
