using System.Globalization;
using System.Text;

namespace SplitLsq.Shared;

/// <summary>
/// The unit box as a Gmsh file in which nothing is in order: not the nodes, not the cells, and not the vertices of a cell.
/// It has the regions left and right, the inner faces seam between them (pointing right), and the sides xmin to zmax.
/// </summary>
/// <param name="Shape">A shape's name, "mixed" for triangles among quadrilaterals, or one of <see cref="SolidMixes.Names"/>.</param>
/// <param name="Divisions">Along each axis; even, so that x = 1/2 lies between cells.</param>
internal sealed record ShuffledMesh(string Shape, int Divisions)
{
    private static readonly int[][] Brick = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
    private static readonly string[] Sides = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];

    /// <summary>Every other layer of vertices zigzags by this share of a cell, so that no refinement brings cells nearer to parallelograms.</summary>
    public double Zigzag { get; init; }

    /// <summary>Leaves out 3/8 &lt; x &lt; 5/8, 1/4 &lt; y &lt; 3/4. The hole's faces are in no group.</summary>
    public bool HasHole { get; init; }

    /// <summary>Makes the cells of second order, and waves the box by this much. The planes of constant x stay.</summary>
    public double Wave { get; init; }

    public int Dimension => Shape switch { "interval" => 1, "triangle" or "quadrilateral" or "mixed" => 2, _ => 3 };

    /// <summary>The orders in which a cell's vertices can be listed, mirrored ones included.</summary>
    public static int[][] VertexOrders(int dimension, int vertices) =>
        vertices == dimension + 1 ? Permutations(vertices) : vertices is 5 or 6 ? SolidMixes.VertexOrders(vertices) :
    [
        .. from axes in Permutations(dimension)
           from flips in Brick.Take(vertices)
           select Brick.Take(vertices).Select(corner => Array.FindIndex(Brick, image =>
               Enumerable.Range(0, dimension).All(axis => image[axis] == (corner[axes[axis]] ^ flips[axis])))).ToArray(),
    ];

    /// <summary>The vertices of each cell, in Gmsh's order, before any shuffling.</summary>
    public IEnumerable<int[]> Cells()
    {
        foreach (int origin in Vertices().Where(vertex => Enumerable.Range(0, Dimension).All(axis => Step(vertex, axis) < Divisions)))
        {
            if (HasHole && Math.Abs((Step(origin, 0) + 0.5) / Divisions - 0.5) < 0.125 && Math.Abs((Step(origin, 1) + 0.5) / Divisions - 0.5) < 0.25) continue;
            if (SolidMixes.Names.Contains(Shape))
            {
                foreach (int[] cell in SolidMixes.Cut(Shape, [Step(origin, 0), Step(origin, 1), Step(origin, 2)], Divisions))
                    yield return Array.ConvertAll(cell, bits => origin + bits % 2 + bits / 2 % 2 * Stride(1) + bits / 4 * Stride(2));
            }
            else if (Shape is "triangle" or "tetrahedron" || (Shape == "mixed" && (Step(origin, 0) + Step(origin, 1)) % 2 == 0))
            {
                foreach (int[] axes in Permutations(Dimension)) yield return [.. Enumerable.Range(0, Dimension + 1).Select(moves => origin + axes.Take(moves).Sum(Stride))];
            }
            else
            {
                yield return [.. Brick.Take(1 << Dimension).Select(corner => origin + Enumerable.Range(0, 3).Sum(axis => corner[axis] * Stride(axis)))];
            }
        }
    }

    public IEnumerable<int> Vertices() => Enumerable.Range(0, Stride(Dimension));

    public double[] Position(int vertex) => [.. Enumerable.Range(0, 3).Select(axis =>
    {
        int sign = 1 - 2 * (Enumerable.Range(0, axis).Sum(lower => Step(vertex, lower)) % 2);
        return (Step(vertex, axis) + (axis > 0 && Step(vertex, axis) % 2 == 1 ? sign * Zigzag : 0)) / Divisions;
    })];

    public string ToGmsh()
    {
        var random = new Random(Divisions);
        int[] tags = [.. Vertices().Select(vertex => vertex + 1)];
        random.Shuffle(tags);
        var orders = Cells().Select(cell => cell.Length).Distinct().ToDictionary(count => count, count => VertexOrders(Dimension, count));
        var nodes = Vertices().OrderBy(vertex => tags[vertex]).Select(Position).ToList();
        var middles = new Dictionary<string, int>();
        var elements = new List<string>();
        foreach (int[] cell in Cells())
        {
            bool isLeft = cell.All(vertex => 2 * Step(vertex, 0) <= Divisions);
            Add(Dimension, isLeft ? 1 : 2, Array.ConvertAll(random.GetItems(orders[cell.Length], 1)[0], corner => cell[corner]));
            for (int side = 0; side < 2 * Dimension; side++) Add(Dimension - 1, 11 + side, Face(cell, side / 2, side % 2 * Divisions));
            if (isLeft) Add(Dimension - 1, 10, Face(cell, 0, Divisions / 2));
        }

        string[] shuffled = [.. elements];
        random.Shuffle(shuffled);
        var text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
        Section("PhysicalNames", [$"{Dimension} 1 \"left\"", $"{Dimension} 2 \"right\"", .. Sides.Take(2 * Dimension).Prepend("seam").Select((name, i) => $"{Dimension - 1} {10 + i} \"{name}\"")]);
        var places = nodes.Select(node => string.Join(' ', Waved(node).Select(x => x.ToString(CultureInfo.InvariantCulture))));
        Section("Nodes", [.. places.Select((place, i) => $"{i + 1} {place}")]);
        Section("Elements", [.. shuffled.Select((element, i) => $"{i + 1} {element}")]);
        return text.ToString();

        void Section(string name, string[] lines) => text.AppendJoin('\n', [$"${name}", $"{lines.Length}", .. lines, $"$End{name}\n"]);

        void Add(int dimension, int group, int[] vertices)
        {
            if (vertices.Length <= dimension) return;
            (int type, int[][] between) = GmshTypes.Of(dimension, vertices.Length, secondOrder: Wave != 0);
            var extra = between.Select(corners => Middle(Array.ConvertAll(corners, corner => vertices[corner])));
            elements.Add($"{type} 2 {group} {group} {string.Join(' ', vertices.Select(vertex => tags[vertex]).Concat(extra))}");
        }

        int Middle(int[] vertices)
        {
            string key = string.Join(' ', vertices.Order());
            if (middles.TryAdd(key, nodes.Count + 1))
                nodes.Add([.. Enumerable.Range(0, 3).Select(axis => vertices.Average(vertex => Position(vertex)[axis]))]);
            return middles[key];
        }
    }

    private static int[][] Permutations(int count) => count == 0 ? [[]] :
        [.. from shorter in Permutations(count - 1) from at in Enumerable.Range(0, count) select (int[])[.. shorter[..at], count - 1, .. shorter[at..]]];

    private double[] Waved(double[] at) =>
    [
        at[0],
        at[1] + Wave * Math.Sin(3 * at[0] + at[1] + 2 * at[2]),
        at[2] + (Dimension < 3 ? 0 : Wave * Math.Cos(2 * at[0] - 2 * at[1])),
    ];

    private int Stride(int axis) => (int)Math.Pow(Divisions + 1, axis);

    private int Step(int vertex, int axis) => vertex / Stride(axis) % (Divisions + 1);

    // A cell's vertices in one plane of the lattice, anticlockwise about its axis.
    private int[] Face(int[] cell, int axis, int step)
    {
        int[] face = Array.FindAll(cell, vertex => Step(vertex, axis) == step);
        double Offset(int vertex, int turn) => Step(vertex, (axis + turn) % 3) - face.Average(other => Step(other, (axis + turn) % 3));
        return [.. face.OrderBy(vertex => Dimension == 3 ? Math.Atan2(Offset(vertex, 2), Offset(vertex, 1)) : vertex)];
    }
}
