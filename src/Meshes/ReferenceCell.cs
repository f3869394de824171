namespace SplitLsq.Meshes;

/// <summary>
/// The unit cell of a shape, with its vertices in Gmsh's order. It is a simplex along its first axes, times an interval along
/// each of the others. A pyramid is no such product: only its vertices and faces have a meaning.
/// </summary>
internal sealed class ReferenceCell
{
    private static readonly ReferenceCell[] All =
    [
        new(CellShape.Point, 0, [[]], []),
        new(CellShape.Interval, 1, [[0], [1]], [[0], [1]]),
        new(CellShape.Triangle, 2, [[0, 0], [1, 0], [0, 1]], [[1, 2], [2, 0], [0, 1]]),
        new(CellShape.Quadrilateral, 1, [[0, 0], [1, 0], [1, 1], [0, 1]], [[3, 0], [1, 2], [0, 1], [2, 3]]),
        new(CellShape.Tetrahedron, 3, [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]]),
        new(
            CellShape.Hexahedron,
            1,
            [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
            [[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]]),
        new(
            CellShape.Prism,
            2,
            [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
            [[1, 2, 5, 4], [2, 0, 3, 5], [0, 1, 4, 3], [0, 2, 1], [3, 4, 5]]),
        new(
            CellShape.Pyramid,
            0,
            [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]],
            [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]),
    ];

    private ReferenceCell(CellShape shape, int simplexAxes, double[][] vertices, int[][] faces)
    {
        Shape = shape;
        SimplexAxes = simplexAxes;
        Vertices = vertices;
        Faces = faces;
        Dimension = vertices[0].Length;
        IsSimplex = simplexAxes == Dimension;
        FaceShapes = Array.ConvertAll(faces, face => CellShape.Point + (byte)(face.Length - 1));
        Centre = 1.0 / vertices.Length * vertices.Aggregate(default(Triple), (sum, vertex) => sum + Triple.From(vertex));
    }

    public static int ShapeCount => All.Length;

    public CellShape Shape { get; }

    public int Dimension { get; }

    /// <summary>How many of the axes span the simplex: all of a tetrahedron's, two of a prism's, one of a brick's.</summary>
    public int SimplexAxes { get; }

    public bool IsSimplex { get; }

    public double[][] Vertices { get; }

    /// <summary>The vertices of each face, ordered so that the right-hand rule gives the outward normal.</summary>
    public int[][] Faces { get; }

    public CellShape[] FaceShapes { get; }

    /// <summary>For each face, the linear function that is 0 on it and 1 at the vertices off it.</summary>
    public LinearFunction[] Depths => field ??= Array.ConvertAll(Faces, Depth);

    public double Measure => SimplexAxes switch { 3 => 1.0 / 6, 2 => 0.5, _ => 1 };

    public Triple Centre { get; }

    public static ReferenceCell Of(CellShape shape) => All[(int)shape];

    /// <summary>The shapes that the faces of such cells have.</summary>
    public static CellShape[] FaceShapesOf(IEnumerable<CellShape> cells) => [.. cells.SelectMany(cell => Of(cell).FaceShapes).Distinct()];

    /// <summary>The linear or multilinear function that is 1 at one vertex and 0 at the others.</summary>
    public double VertexWeight(int vertex, ReadOnlySpan<double> point)
    {
        if (IsSimplex && vertex > 0) return point[vertex - 1];
        double[] corner = Vertices[vertex];
        double weight = Barycentric(corner, point);
        for (int axis = SimplexAxes; axis < Dimension; axis++) weight *= Hat(corner, axis, point);
        return weight;
    }

    /// <summary>The derivative of <see cref="VertexWeight"/> along a reference axis.</summary>
    public double VertexSlope(int vertex, int axis, ReadOnlySpan<double> point)
    {
        double[] corner = Vertices[vertex];
        double slope = axis >= SimplexAxes ? (2 * corner[axis] - 1) * Barycentric(corner, point) : OwnAxis(corner) < 0 ? -1 : corner[axis];
        for (int other = SimplexAxes; other < Dimension; other++)
            if (other != axis) slope *= Hat(corner, other, point);
        return slope;
    }

    private static double Hat(double[] corner, int axis, ReadOnlySpan<double> point) => corner[axis] == 0 ? 1 - point[axis] : point[axis];

    private static Triple Along(Func<int, bool> isOne) => new(isOne(0) ? 1 : 0, isOne(1) ? 1 : 0, isOne(2) ? 1 : 0);

    // The axis of the simplex on which a corner lies, or -1 for the origin.
    private int OwnAxis(double[] corner)
    {
        int axis = SimplexAxes - 1;
        while (axis >= 0 && corner[axis] == 0) axis--;
        return axis;
    }

    private double Barycentric(double[] corner, ReadOnlySpan<double> point)
    {
        if (OwnAxis(corner) is int own and >= 0) return point[own];
        double weight = 1;
        for (int axis = 0; axis < SimplexAxes; axis++) weight -= point[axis];
        return weight;
    }

    private LinearFunction Depth(int[] face)
    {
        List<LinearFunction> candidates = [new(1, -1 * Along(axis => axis < SimplexAxes))];
        for (int axis = 0; axis < Dimension; axis++)
        {
            var unit = Along(other => other == axis);
            candidates.AddRange([new(0, unit), new(1, -1 * unit)]);
        }

        return candidates.First(depth => face.All(corner => depth.At(Triple.From(Vertices[corner])) == 0));
    }
}

internal readonly record struct LinearFunction(double Offset, Triple Gradient)
{
    public double At(Triple point) => Offset + Gradient.Dot(point);
}
