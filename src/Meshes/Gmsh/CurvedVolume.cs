namespace SplitLsq.Meshes.Gmsh;

/// <summary>Measures a curved cell, and tells whether it is anywhere turned inside out.</summary>
internal sealed class CurvedVolume
{
    // A Jacobian that varies less than this between the coarse samples cannot reach zero between them.
    private const double SafeRatio = 0.75;
    private const int CoarseDivisions = 3;
    private const int FineDivisions = 12;

    // Below this share of its largest value, a Jacobian has vanished.
    private const double Negligible = 1e-9;

    private static readonly CurvedVolume?[] Known = new CurvedVolume?[ReferenceCell.ShapeCount];

    private readonly ReferenceCell reference;
    private readonly double[] weights;

    // At each point of a set, the gradients of the vertices' functions and then of the bends'.
    private readonly Triple[][] gauss, coarse;

    private CurvedVolume(CellShape shape)
    {
        reference = ReferenceCell.Of(shape);
        var rule = Rule();
        weights = [.. rule.Select(entry => entry.Weight)];
        gauss = [.. rule.Select(entry => Gradients(Triple.From(entry.Point)))];
        coarse = Samples(CoarseDivisions);
    }

    private Triple[][] Fine => field ??= Samples(FineDivisions);

    /// <summary>The signed area or volume, or NaN if the Jacobian vanishes or changes sign.</summary>
    /// <param name="corners">The coordinates of each corner in turn.</param>
    public static double Signed(CellShape shape, ReadOnlySpan<double> corners, Triple[] bends)
    {
        int dimension = ReferenceCell.Of(shape).Dimension, count = corners.Length / dimension;
        Span<Triple> nodes = stackalloc Triple[count + bends.Length];
        for (int i = 0; i < count; i++)
            nodes[i] = Triple.From(corners.Slice(i * dimension, dimension)) - Triple.From(corners[..dimension]);
        bends.CopyTo(nodes[count..]);
        return (Known[(int)shape] ??= new CurvedVolume(shape)).Signed(nodes);
    }

    private double Signed(ReadOnlySpan<Triple> nodes)
    {
        double volume = 0;
        for (int point = 0; point < weights.Length; point++) volume += weights[point] * Determinant(nodes, gauss[point]);
        double sign = volume < 0 ? -1 : 1;
        return Ratio(nodes, coarse, sign) > SafeRatio || Ratio(nodes, Fine, sign) > Negligible ? volume : double.NaN;
    }

    // The least value of the Jacobian over its largest size.
    private double Ratio(ReadOnlySpan<Triple> nodes, Triple[][] samples, double sign)
    {
        double least = double.MaxValue, most = 0;
        foreach (var gradients in samples)
        {
            double value = sign * Determinant(nodes, gradients);
            least = Math.Min(least, value);
            most = Math.Max(most, Math.Abs(value));
        }

        return least / most;
    }

    private double Determinant(ReadOnlySpan<Triple> nodes, Triple[] gradients)
    {
        var jacobian = new Jacobian(default, default, new Triple(0, 0, reference.Dimension == 2 ? 1 : 0));
        for (int node = 0; node < gradients.Length; node++) jacobian = jacobian.Plus(nodes[node], gradients[node]);
        return jacobian.Determinant;
    }

    private Triple[][] Samples(int divisions) =>
        [.. Lattice.Steps(reference.Shape, divisions).Select(step => Gradients(1.0 / divisions * new Triple(step[0], step[1], step[2])))];

    private Triple[] Gradients(Triple point)
    {
        var basis = BendBasis.Of(reference.Shape);
        double[] at = point.ToArray(3);
        Triple OfVertex(int vertex) =>
            Triple.From([.. Enumerable.Range(0, reference.Dimension).Select(axis => reference.VertexSlope(vertex, axis, at))]);
        return
        [
            .. Enumerable.Range(0, reference.Vertices.Length).Select(OfVertex),
            .. Enumerable.Range(0, basis.Nodes.Length).Select(node => basis.Evaluate(node, point).Gradient),
        ];
    }

    // Three Gauss points along each axis of the collapsed cube are exact for the Jacobian of every shape.
    private List<(double[] Point, double Weight)> Rule()
    {
        (double Node, double Weight)[] line = [(0.5 - Math.Sqrt(0.15), 5.0 / 18), (0.5, 8.0 / 18), (0.5 + Math.Sqrt(0.15), 5.0 / 18)];
        List<(double[] Point, double Weight)> rule = [([], 1)];
        for (int axis = 0; axis < reference.Dimension; axis++)
        {
            rule =
            [
                .. from known in rule
                   let room = axis < reference.SimplexAxes ? 1 - known.Point.Sum() : 1
                   from next in line
                   select ((double[])[.. known.Point, room * next.Node], known.Weight * room * next.Weight),
            ];
        }

        return rule;
    }
}
