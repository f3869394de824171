using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>
/// Bisects some cells of a mesh of simplices, and then as many others as it takes to leave no vertex inside an edge. A triangle is
/// cut at its longest edge, which keeps every angle above half the least that the mesh had. A tetrahedron follows its marks.
/// </summary>
internal sealed class Bisection
{
    // Keeps rounding, which differs between partitions, from choosing between equal edges.
    private const double Margin = 1 + 1e-4;

    private readonly MeshPart part;
    private readonly CellShape shape;
    private readonly int cornerCount;
    private readonly Seams seams;
    private readonly List<Simplex> cells = [];
    private readonly List<Triple> places = [];
    private readonly Dictionary<Edge, int> middles = [];

    // For each vertex, the last sweep in which an edge that ends there was cut.
    private readonly List<int> lastCuts = [];
    private int sweep;

    /// <summary>Collective.</summary>
    /// <param name="marks">For each cell, if they are tetrahedra.</param>
    public Bisection(MeshPart part, PeriodicFaces[] periods, TetrahedronMarks[]? marks, Request[] wanted)
    {
        var mesh = part.Mesh;
        this.part = part;
        shape = part.Shapes.Single();
        cornerCount = mesh.Dimension + 1;
        seams = new Seams(part, periods);
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++) AddVertex(mesh.Vertex(vertex));
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var simplex = new Simplex { Next = -1, Wanted = wanted[cell], OldFaces = ~0, Marks = marks?[cell] ?? default, Bends = mesh.Bends?[cell] };
            mesh.VerticesOf(cell).CopyTo(simplex.Corners);
            cells.Add(simplex);
        }

        do
        {
            while (Sweep()) sweep++;
        }
        while (seams.Exchange());
        CellCount = part.Ranks.Sum((long)cells.Count);
    }

    /// <summary>Of all ranks.</summary>
    public long CellCount { get; }

    /// <summary>Collective. This rank's new cells, which follow each other in the order of their parents.</summary>
    public (MeshPiece Piece, TetrahedronMarks[] Marks) Collect()
    {
        var old = part.Mesh;
        int[] parents = new int[cells.Count], counts = new int[old.CellCount];
        var ordered = new Simplex[cells.Count];
        for (int parent = 0, placed = 0; parent < old.CellCount; parent++)
        {
            for (int cell = parent; cell >= 0; cell = cells[cell].Next, placed++, counts[parent]++)
                (ordered[placed], parents[placed]) = (cells[cell], parent);
        }

        (int[] cellVertices, double[] coordinates, long[] vertexIds) = NumberVertices(ordered);
        var mesh = new Mesh
        {
            Dimension = old.Dimension,
            Stride = cornerCount,
            Coordinates = coordinates,
            Shapes = Array.ConvertAll(parents, _ => shape),
            CellVertices = cellVertices,
            CellLabels = Array.ConvertAll(parents, parent => old.CellLabels[parent]),
            MarkedFaces = [.. ChildFaces(ordered, parents)],
            Bends = old.Bends is null ? null : Array.ConvertAll(ordered, cell => cell.Bends),
        };
        return (new MeshPiece(mesh, ChildNumbers.Of(part, counts), vertexIds), Array.ConvertAll(ordered, cell => cell.Marks));
    }

    private IEnumerable<MarkedFace> ChildFaces(Simplex[] ordered, int[] parents)
    {
        var ofParent = part.Mesh.MarkedFaces.ToLookup(face => face.Cell);
        for (int cell = 0; cell < ordered.Length; cell++)
        {
            foreach (var face in ofParent[parents[cell]])
            {
                int opposite = shape == CellShape.Interval ? 1 - face.Face : face.Face;
                if ((ordered[cell].OldFaces >> opposite & 1) == 1) yield return face with { Cell = cell };
            }
        }
    }

    // A rank may have been told to cut an edge that none of its cells has. Such a vertex is dropped here.
    private (int[] CellVertices, double[] Coordinates, long[] Ids) NumberVertices(Simplex[] ordered)
    {
        int[] cellVertices = new int[checked(ordered.Length * cornerCount)], numbers = new int[places.Count];
        Array.Fill(numbers, -1);
        var used = new List<int>();
        for (int at = 0; at < cellVertices.Length; at++)
        {
            int vertex = ordered[at / cornerCount].Corners[at % cornerCount];
            if (numbers[vertex] < 0)
            {
                numbers[vertex] = used.Count;
                used.Add(vertex);
            }

            cellVertices[at] = numbers[vertex];
        }

        int[] indices = [.. Enumerable.Range(0, used.Count)], border = Array.FindAll(indices, vertex => seams.KeyOf(used[vertex]) is not null);
        var keys = Array.ConvertAll(border, vertex => seams.KeyOf(used[vertex])!.Value);
        var map = NodeNumbering.ShareOut(part.Ranks, used.Count, keys, border, indices);
        double[] coordinates = [.. used.SelectMany(vertex => places[vertex].ToArray(cornerCount - 1))];
        return (cellVertices, coordinates, Array.ConvertAll(indices, map.GlobalIndex));
    }

    private int AddVertex(Triple place)
    {
        places.Add(place);
        lastCuts.Add(int.MinValue);
        return places.Count - 1;
    }

    // False once there was nothing to do.
    private bool Sweep()
    {
        int cellsBefore = cells.Count, verticesBefore = places.Count;
        foreach (var edge in seams.TakeDue()) MiddleOf(edge);
        for (int cell = 0; cell < cells.Count; cell++)
            while (cells[cell].Wanted.IsOpen || HasCutEdge(cells[cell])) Bisect(cell);
        return cells.Count > cellsBefore || places.Count > verticesBefore;
    }

    private bool HasCutEdge(in Simplex cell)
    {
        for (int a = 0; a < cornerCount; a++)
        {
            // The sweep before this one has dealt with older cuts, unless the cell is new.
            if (lastCuts[cell.Corners[a]] < (cell.OldFaces == ~0 ? sweep - 1 : 0)) continue;
            for (int b = a + 1; b < cornerCount; b++)
                if (middles.ContainsKey(Edge.Between(cell.Corners[a], cell.Corners[b]))) return true;
        }

        return false;
    }

    private void Bisect(int index)
    {
        var cell = cells[index];
        (int a, int b) = shape == CellShape.Tetrahedron ? (cell.Marks.A, cell.Marks.B) : LongestEdge(cell);
        int middle = MiddleOf(Edge.Between(cell.Corners[a], cell.Corners[b]));

        // Only a cell knows how its edge is bent.
        if (cell.Bends is not null) places[middle] = 0.5 * (places[cell.Corners[a]] + places[cell.Corners[b]]) + cell.BendOf(BendBasis.Of(shape), a, b);
        cells[index] = cell.Child(a, b, middle, shape) with { Next = cells.Count };
        cells.Add(cell.Child(b, a, middle, shape));
    }

    private (int A, int B) LongestEdge(in Simplex cell)
    {
        (int A, int B) best = (0, 1);
        double longest = 0;
        for (int a = 0; a < cornerCount; a++)
        {
            for (int b = a + 1; b < cornerCount; b++)
            {
                double length = (places[cell.Corners[a]] - places[cell.Corners[b]]).Length;
                if (length > Margin * longest) (best, longest) = ((a, b), length);
            }
        }

        return best;
    }

    private int MiddleOf(Edge edge)
    {
        if (middles.TryGetValue(edge, out int middle)) return middle;
        middle = middles[edge] = AddVertex(0.5 * (places[edge.Low] + places[edge.High]));
        lastCuts[edge.Low] = lastCuts[edge.High] = sweep;
        seams.Add(middle, edge);
        return middle;
    }
}
