namespace SplitLsq.Meshes;

/// <summary>
/// A reference cell cut into equal children, with <c>divisions</c> along each edge. Its points are the nodes of Lagrange
/// elements, and its children are what refinement and display make of a cell.
/// </summary>
internal sealed class Lattice
{
    /// <param name="turn">From 0 to 2: which inner diagonal a tetrahedron's children meet along.</param>
    public Lattice(CellShape shape, int divisions, int turn = 0)
    {
        var reference = ReferenceCell.Of(shape);
        int dimension = reference.Dimension;
        List<int[]> steps = Steps(shape, divisions);
        int IndexOf(int[] step) => steps.FindIndex(other => other.AsSpan().SequenceEqual(step));
        Points = [.. steps.Select(step => 1.0 / divisions * new Triple(step[0], step[1], step[2]))];

        var children = new List<int[]>();
        foreach (int[] corner in Steps(dimension == 3 ? CellShape.Hexahedron : dimension == 2 ? CellShape.Quadrilateral : shape, divisions - 1))
        {
            foreach (int[][] piece in BrickPieces(shape))
            {
                int[] child = Array.ConvertAll(piece, offset =>
                {
                    int[] step = [corner[0] + offset[0], corner[1] + offset[1], corner[2] + offset[2]];
                    if (shape == CellShape.Prism) return IndexOf([step[0] - step[1], step[1], step[2]]);
                    if (!reference.IsSimplex) return IndexOf(step);

                    // This shear turns the piece x ≥ y ≥ z of the brick into the reference simplex.
                    int[] sheared = [step[0] - step[1], step[1] - step[2], step[2]];
                    return IndexOf([sheared[turn], sheared[(turn + 1) % 3], sheared[(turn + 2) % 3]]);
                });
                if (!child.Contains(-1)) children.Add(child);
            }
        }

        Children = [.. children];
        ParentFaces = Array.ConvertAll(Children, child => Array.ConvertAll(reference.Faces, face => ParentFace(reference, child, face)));
    }

    public Triple[] Points { get; }

    /// <summary>The vertices of each child, as indices into <see cref="Points"/>.</summary>
    public int[][] Children { get; }

    /// <summary>For each face of each child, the parent's face that it lies in, or -1.</summary>
    public int[][] ParentFaces { get; }

    /// <summary>The whole-number triples from 0 to <paramref name="divisions"/> that lie in a shape of that size.</summary>
    public static List<int[]> Steps(CellShape shape, int divisions)
    {
        var reference = ReferenceCell.Of(shape);
        var steps = new List<int[]>();
        for (int z = 0; z <= (reference.Dimension > 2 ? divisions : 0); z++)
        {
            for (int y = 0; y <= (reference.Dimension > 1 ? divisions : 0); y++)
            {
                for (int x = 0; x <= (reference.Dimension > 0 ? divisions : 0); x++)
                    if (reference.SimplexAxes < 2 || x + y + (reference.IsSimplex ? z : 0) <= divisions) steps.Add([x, y, z]);
            }
        }

        return steps;
    }

    /// <summary>The positively oriented cells that fill a unit brick: simplices or prisms at its diagonal, or itself.</summary>
    public static int[][][] BrickPieces(CellShape shape) => shape switch
    {
        CellShape.Triangle => [[[0, 0, 0], [1, 0, 0], [1, 1, 0]], [[0, 0, 0], [1, 1, 0], [0, 1, 0]]],
        CellShape.Tetrahedron =>
        [
            [[0, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 1]],
            [[0, 0, 0], [1, 1, 0], [0, 1, 0], [1, 1, 1]],
            [[0, 0, 0], [0, 1, 0], [0, 1, 1], [1, 1, 1]],
            [[0, 0, 0], [0, 1, 1], [0, 0, 1], [1, 1, 1]],
            [[0, 0, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1]],
            [[0, 0, 0], [1, 0, 1], [1, 0, 0], [1, 1, 1]],
        ],
        CellShape.Prism => Array.ConvertAll<int[][], int[][]>(
            BrickPieces(CellShape.Triangle), floor => [.. floor, .. floor.Select(corner => new[] { corner[0], corner[1], 1 })]),
        _ => [Array.ConvertAll(ReferenceCell.Of(shape).Vertices, Whole)],
    };

    public Triple CentreOf(int child) => 1.0 / Children[child].Length * Children[child].Aggregate(default(Triple), (sum, point) => sum + Points[point]);

    private static int[] Whole(double[] vertex) => [(int)Triple.From(vertex).X, (int)Triple.From(vertex).Y, (int)Triple.From(vertex).Z];

    private int ParentFace(ReferenceCell reference, int[] child, int[] face) =>
        Array.FindIndex(reference.Faces, parentFace => face.All(corner =>
            parentFace.Sum(vertex => reference.VertexWeight(vertex, Points[child[corner]].ToArray(3))) > 1 - 1e-9));
}
