namespace SplitLsq.Meshes;

/// <summary>
/// The quadratic Lagrange functions of a shape, but for those of its vertices. A curved cell is the straight one plus these
/// functions, each times its node's bend: the way from the node's place in the straight cell to its true place.
/// </summary>
internal sealed class BendBasis
{
    private static readonly BendBasis?[] Known = new BendBasis?[ReferenceCell.ShapeCount];

    // Each function is a product of linear ones.
    private readonly LinearFunction[][] factors;

    private BendBasis(ReferenceCell reference)
    {
        int[] Around(Triple point) =>
            [.. Enumerable.Range(0, reference.Vertices.Length).Where(vertex => reference.VertexWeight(vertex, point.ToArray(3)) > 0)];
        Nodes = Array.FindAll(new Lattice(reference.Shape, 2).Points, point => Around(point).Length > 1);
        Corners = Array.ConvertAll(Nodes, Around);
        Opposites = [.. Corners.Select((corners, node) => Array.Find(corners, corner =>
            Triple.From(reference.Vertices[corner]) + Triple.From(reference.Vertices[corners[0]]) == 2 * Nodes[node]))];
        factors = Array.ConvertAll(Nodes, node => reference.Depths.SelectMany(depth => Factors(depth, node)).ToArray());
    }

    /// <summary>The middles of the edges, of the quadrilaterals, and of a hexahedron.</summary>
    public Triple[] Nodes { get; }

    /// <summary>For each node, the vertices that it is the mean of.</summary>
    public int[][] Corners { get; }

    /// <summary>For each node, the one of its corners that lies across it from the first.</summary>
    public int[] Opposites { get; }

    public static BendBasis Of(CellShape shape) => Known[(int)shape] ??= new BendBasis(ReferenceCell.Of(shape));

    public (double Value, Triple Gradient) Evaluate(int node, Triple point)
    {
        double value = 1;
        Triple gradient = default;
        foreach (var factor in factors[node])
        {
            double here = factor.At(point);
            gradient = here * gradient + value * factor.Gradient;
            value *= here;
        }

        return (value, gradient);
    }

    public Triple Offset(Triple[] bends, Triple point)
    {
        Triple sum = default;
        for (int node = 0; node < bends.Length; node++) sum += Evaluate(node, point).Value * bends[node];
        return sum;
    }

    public Jacobian Bend(Jacobian straight, Triple[] bends, Triple point)
    {
        for (int node = 0; node < bends.Length; node++) straight = straight.Plus(bends[node], Evaluate(node, point).Gradient);
        return straight;
    }

    private static IEnumerable<LinearFunction> Factors(LinearFunction depth, Triple node) => Enumerable.Range(0, (int)(2 * depth.At(node)))
        .Select(step => new LinearFunction((2 * depth.Offset - step) / (step + 1), 2.0 / (step + 1) * depth.Gradient));
}
