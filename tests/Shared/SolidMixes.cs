namespace SplitLsq.Shared;

/// <summary>Conforming ways to fill a box's bricks with prisms, pyramids and other cells. A brick's corner is x + 2 y + 4 z.</summary>
internal static class SolidMixes
{
    public const string Prisms = "prism";
    public const string PrismsAndHexahedra = "prisms among hexahedra";
    public const string PrismsAndTetrahedra = "prisms under tetrahedra";
    public const string PyramidsOnOneSide = "pyramids on one side of hexahedra";
    public const string PyramidsOnThreeSides = "pyramids on three sides of hexahedra";

    public static readonly string[] Names = [Prisms, PrismsAndHexahedra, PrismsAndTetrahedra, PyramidsOnOneSide, PyramidsOnThreeSides];

    private const string Hexahedron = "01324576";
    private const string TwoPrisms = "013457 032476";

    // On the brick's lower face across each axis.
    private static readonly string[] Pyramid = ["02647", "04517", "01327"];
    private static readonly string[] TwoTetrahedra = ["0267 0467", "0457 0157", "0137 0237"];

    public static int[][] Cut(string name, int[] brick, int divisions)
    {
        bool IsInBlock(int[] at) => at.Take(name == PyramidsOnOneSide ? 1 : 3).All(step => 2 * step < divisions) && at.Min() >= 0;
        string Toward(int axis) =>
            IsInBlock([.. brick.Select((step, i) => i == axis ? step - 1 : step)]) ? Pyramid[axis] : TwoTetrahedra[axis];

        return GmshTypes.Digits(name switch
        {
            Prisms => TwoPrisms,
            PrismsAndHexahedra => (brick[0] + brick[1]) % 2 == 0 ? TwoPrisms : Hexahedron,
            PrismsAndTetrahedra => 2 * brick[2] < divisions ? TwoPrisms : string.Join(' ', TwoTetrahedra),
            _ => IsInBlock(brick) ? Hexahedron : $"{Toward(0)} {Toward(1)} {Toward(2)}",
        });
    }

    /// <summary>The orders in which the vertices of a pyramid or a prism can be listed, mirrored ones included.</summary>
    public static int[][] VertexOrders(int vertices) => GmshTypes.Digits(vertices == 5
        ? "01234 12304 23014 30124 03214 10324 21034 32104"
        : "012345 120453 201534 021354 102435 210543 345012 453120 534201 354021 435102 543210");
}
