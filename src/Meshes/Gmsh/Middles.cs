namespace SplitLsq.Meshes.Gmsh;

/// <summary>
/// Where the middles of a file's edges, quadrilaterals and hexahedra lie, for those that are curved. Each is found by the two
/// nodes at the ends of the edge, or of any diagonal. So neighbours agree on it, and so do the pieces that a cell is cut into.
/// </summary>
internal sealed class Middles(NodeTable nodes)
{
    // A middle is in its straight place if it misses it by less than this share of the edge, or by the rounding of its coordinates.
    private const double Straightness = 1e-7;
    private const double Rounding = 1e-14;

    // For orders 2 to 5, the weights of an edge's inner nodes in the value of its polynomial at the middle.
    private static readonly double[][] EdgeWeights =
        [[1], [9.0 / 16, 9.0 / 16], [0, 1, 0], [-25.0 / 256, 150.0 / 256, 150.0 / 256, -25.0 / 256]];

    private readonly Dictionary<(int, int), Triple> places = [];
    private readonly bool[] isAtCurve = new bool[nodes.Count];

    /// <summary>Whether a curved element had an order above 2.</summary>
    public bool IsLowered { get; private set; }

    /// <param name="element">All its nodes, in Gmsh's order.</param>
    public void Add(ElementType type, ReadOnlySpan<int> element)
    {
        int next = ReferenceCell.Of(type.Shape).Vertices.Length;
        Triple onEdges = default, onFaces = default;
        bool isCurved = false;
        foreach (int[] edge in type.Edges)
        {
            ReadOnlySpan<int> ends = [element[edge[0]], element[edge[1]]];
            Triple straight = Mean(ends), bend = default;
            foreach (double weight in EdgeWeights[type.Order - 2]) bend += weight * (At(element[next++]) - straight);
            if (!IsBent(ends[0], ends[1], bend)) continue;
            Enter(ends[0], ends[1], straight + bend);
            onEdges += bend;
            isCurved = true;
        }

        IsLowered |= isCurved && type.Order > 2;
        bool isComplete = type.Order == 2 && element.Length > next;
        foreach (int[] face in type.Quadrilaterals)
        {
            ReadOnlySpan<int> corners = [element[face[0]], element[face[1]], element[face[2]], element[face[3]]];
            var bend = isComplete ? At(element[next++]) - Mean(corners) : Blend(corners);
            if (!HasBentEdge(corners) && !IsBent(corners[0], corners[2], bend)) continue;
            onFaces += bend;
            isCurved = true;
            Enter(corners[0], corners[2], Mean(corners) + bend);
            Enter(corners[1], corners[3], Mean(corners) + bend);
        }

        if (type.Shape != CellShape.Hexahedron) return;
        var inner = isComplete ? At(element[next]) - Mean(element[..8]) : 0.5 * onFaces - 0.25 * onEdges;
        if (!isCurved && !IsBent(element[0], element[6], inner)) return;
        for (int corner = 0; corner < 4; corner++) Enter(element[corner], element[4 + (corner + 2) % 4], Mean(element[..8]) + inner);
    }

    /// <summary>The bends of a cell with these corners, in the file's axes and units; null if it is straight.</summary>
    public Triple[]? BendsOf(CellShape shape, ReadOnlySpan<int> corners)
    {
        var basis = BendBasis.Of(shape);
        Triple[]? bends = null;
        Span<int> around = stackalloc int[corners.Length];
        for (int node = 0; node < basis.Nodes.Length; node++)
        {
            int[] own = basis.Corners[node];
            if (!TryFind(corners[own[0]], corners[basis.Opposites[node]], out var place)) continue;
            for (int i = 0; i < own.Length; i++) around[i] = corners[own[i]];
            bends ??= new Triple[basis.Nodes.Length];
            bends[node] = place - Mean(around[..own.Length]);
        }

        return bends;
    }

    private static (int, int) Key(int first, int second) => (Math.Min(first, second), Math.Max(first, second));

    private Triple At(int node) => Triple.From(nodes.Positions.AsSpan(3 * node, 3));

    private Triple Mean(ReadOnlySpan<int> corners)
    {
        Triple sum = default;
        foreach (int corner in corners) sum += At(corner);
        return 1.0 / corners.Length * sum;
    }

    private bool IsBent(int from, int to, Triple bend) =>
        bend.Length > Straightness * (At(to) - At(from)).Length + Rounding * At(from).Length;

    private bool TryFind(int from, int to, out Triple place)
    {
        place = default;
        return isAtCurve[from] && isAtCurve[to] && places.TryGetValue(Key(from, to), out place);
    }

    private bool HasBentEdge(ReadOnlySpan<int> corners)
    {
        for (int i = 0; i < 4; i++)
            if (TryFind(corners[i], corners[(i + 1) % 4], out _)) return true;
        return false;
    }

    // The bend that the edges of a quadrilateral give its middle, as in the element of eight nodes.
    private Triple Blend(ReadOnlySpan<int> corners)
    {
        Triple sum = default;
        for (int i = 0; i < 4; i++)
            if (TryFind(corners[i], corners[(i + 1) % 4], out var place)) sum += place - Mean([corners[i], corners[(i + 1) % 4]]);
        return 0.5 * sum;
    }

    private void Enter(int from, int to, Triple place)
    {
        places.TryAdd(Key(from, to), place);
        isAtCurve[from] = true;
        isAtCurve[to] = true;
    }
}
