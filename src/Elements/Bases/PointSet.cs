using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>Points of a reference cell, with weights if they are a quadrature rule, and the bases tabulated there.</summary>
internal sealed class PointSet(CellShape shape, Triple[] points, double[]? weights = null)
{
    private readonly List<(Basis Basis, Tabulation Table)> tables = [];
    private readonly Dictionary<(PointSet, int), (LaneMap Forward, LaneMap Transposed)> fits = [];

    public ReferenceCell Reference { get; } = ReferenceCell.Of(shape);

    public Triple[] Points => points;

    public double[] Weights => weights ?? throw new InvalidOperationException("These points are not a quadrature rule.");

    public int Count => points.Length;

    /// <summary>From one coordinate of a cell's vertices to that coordinate of the points.</summary>
    public LaneMap Positions => field ??= new LaneMap(Count, Reference.Vertices.Length, (point, vertex) => Reference.VertexWeight(vertex, points[point].ToArray(3)));

    /// <summary>From the same to its derivatives along each reference axis, at each point.</summary>
    public LaneMap Slopes => field ??= SlopesAt(Count);

    /// <summary>The same once only, which is enough on a straight simplex.</summary>
    public LaneMap ConstantSlopes => field ??= SlopesAt(1);

    /// <summary>From one coordinate of a curved cell's bends to what they add to <see cref="Positions"/>.</summary>
    public LaneMap BentPositions => field ??= new LaneMap(Count, Bends.Nodes.Length, (at, node) => Bends.Evaluate(node, points[at]).Value);

    public LaneMap BentSlopes => field ??= new LaneMap(Reference.Dimension * Count, Bends.Nodes.Length, (output, node) =>
        Bends.Evaluate(node, points[output % Count]).Gradient[output / Count]);

    private BendBasis Bends => BendBasis.Of(shape);

    public Tabulation Tabulate(Basis basis)
    {
        foreach (var known in tables)
            if (known.Basis == basis) return known.Table;
        tables.Add((basis, new Tabulation(basis, points)));
        return tables[^1].Table;
    }

    /// <summary>Evaluates, at other points, the polynomial that best fits values at these. This rule must be exact to twice the degree.</summary>
    public (LaneMap Forward, LaneMap Transposed) FitTo(PointSet target, int degree)
    {
        if (!fits.TryGetValue((target, degree), out var fit)) fits[(target, degree)] = fit = Fit(target, degree);
        return fit;
    }

    private LaneMap SlopesAt(int count) => new(Reference.Dimension * count, Reference.Vertices.Length, (output, vertex) =>
        Reference.VertexSlope(vertex, output / count, points[output % count].ToArray(3)));

    private (LaneMap, LaneMap) Fit(PointSet target, int degree)
    {
        static double Dot(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Sum();
        var monomials = new Monomials(shape, degree);
        double[][] here = Array.ConvertAll(points, monomials.At), there = Array.ConvertAll(target.Points, monomials.At);
        int[] all = [.. Enumerable.Range(0, monomials.Count)];
        double[][] inverseGram = Lagrange.Inverse(Array.ConvertAll(all, i => Array.ConvertAll(all, j => here.Select((row, point) => Weights[point] * row[i] * row[j]).Sum())));
        double[][] duals = [.. here.Select((row, point) => Array.ConvertAll(inverseGram, column => Weights[point] * Dot(column, row)))];
        return (new LaneMap(target.Count, Count, (to, from) => Dot(there[to], duals[from])), new LaneMap(Count, target.Count, (from, to) => Dot(there[to], duals[from])));
    }
}
