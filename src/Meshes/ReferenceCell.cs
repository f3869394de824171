namespace SplitLsq.Meshes;

/// <summary>The unit cell of a shape, with its vertices in the order that Gmsh and VTK share.</summary>
internal sealed class ReferenceCell
{
    private static readonly ReferenceCell[] All =
    [
        new(CellShape.Point, CellShape.Point, [[]], []),
        new(CellShape.Interval, CellShape.Point, [[0], [1]], [[0], [1]]),
        new(CellShape.Triangle, CellShape.Interval, [[0, 0], [1, 0], [0, 1]], [[1, 2], [2, 0], [0, 1]]),
        new(CellShape.Quadrilateral, CellShape.Interval, [[0, 0], [1, 0], [1, 1], [0, 1]], [[3, 0], [1, 2], [0, 1], [2, 3]]),
        new(CellShape.Tetrahedron, CellShape.Triangle, [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]]),
        new(
            CellShape.Hexahedron,
            CellShape.Quadrilateral,
            [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
            [[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]]),
    ];

    private ReferenceCell(CellShape shape, CellShape faceShape, double[][] vertices, int[][] faces)
    {
        Shape = shape;
        FaceShape = faceShape;
        Vertices = vertices;
        Faces = faces;
        Dimension = vertices[0].Length;
        IsSimplex = vertices.Length == Dimension + 1;
    }

    public CellShape Shape { get; }

    public CellShape FaceShape { get; }

    public int Dimension { get; }

    public bool IsSimplex { get; }

    public double[][] Vertices { get; }

    /// <summary>The vertices of each face, ordered so that the right-hand rule gives the outward normal.</summary>
    public int[][] Faces { get; }

    public double Measure => !IsSimplex || Dimension < 2 ? 1 : Dimension == 2 ? 0.5 : 1.0 / 6;

    public static ReferenceCell Of(CellShape shape) => All[(int)shape];

    /// <summary>The linear or multilinear function that is 1 at one vertex and 0 at the others.</summary>
    public double VertexWeight(int vertex, ReadOnlySpan<double> point)
    {
        if (IsSimplex && vertex > 0) return point[vertex - 1];
        double weight = 1;
        for (int axis = 0; axis < Dimension; axis++)
            weight = IsSimplex ? weight - point[axis] : weight * Hat(vertex, axis, point[axis]);
        return weight;
    }

    /// <summary>The derivative of <see cref="VertexWeight"/> along a reference axis.</summary>
    public double VertexSlope(int vertex, int axis, ReadOnlySpan<double> point)
    {
        if (IsSimplex) return vertex == 0 ? -1 : Vertices[vertex][axis];
        double slope = 2 * Vertices[vertex][axis] - 1;
        for (int other = 0; other < Dimension; other++)
            if (other != axis) slope *= Hat(vertex, other, point[other]);
        return slope;
    }

    private double Hat(int vertex, int axis, double position) => Vertices[vertex][axis] == 0 ? 1 - position : position;
}
