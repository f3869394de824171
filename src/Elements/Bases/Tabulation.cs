using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>A basis at a set of reference points, as the maps that sample and integrate with it. Each is built when first used.</summary>
internal sealed class Tabulation(Basis basis, Triple[] points)
{
    private readonly int dimension = ReferenceCell.Of(basis.Shape).Dimension;

    /// <summary>From unknowns to the scalar part at the points.</summary>
    public LaneMap ScalarAt => field ??= new LaneMap(points.Length, basis.Count, (point, function) => Parts[0][point][function]);

    /// <summary>From unknowns to the vector part at the points.</summary>
    public LaneMap VectorAt => field ??= new LaneMap(dimension * points.Length, basis.Count, Vector);

    /// <summary>From a scalar at the points to its sums against each function's scalar part.</summary>
    public LaneMap ScalarLoad => field ??= new LaneMap(basis.Count, points.Length, (function, point) => Parts[0][point][function]);

    public LaneMap VectorLoad => field ??= new LaneMap(basis.Count, dimension * points.Length, (function, input) => Vector(input, function));

    /// <summary>From a scalar at the points to the symmetric matrix of its sums against pairs of scalar parts.</summary>
    public LaneMap ScalarMatrix => field ??= new LaneMap(Pairs.Length, points.Length, (entry, point) =>
        Parts[0][point][Pairs[entry].Row] * Parts[0][point][Pairs[entry].Column]);

    /// <summary>From a tensor at the points to the symmetric matrix of its sums between pairs of vector parts.</summary>
    public LaneMap VectorMatrix => field ??= BuildVectorMatrix();

    private double[][][] Parts => field ??= [.. Enumerable.Range(0, 1 + dimension).Select(part => basis.Tabulate(part, points))];

    private (int Row, int Column)[] Pairs => field ??= Symmetric.Entries(basis.Count);

    private double Vector(int entry, int function) => Parts[1 + entry / points.Length][entry % points.Length][function];

    private LaneMap BuildVectorMatrix()
    {
        var components = Symmetric.Entries(dimension);
        return new LaneMap(Pairs.Length, components.Length * points.Length, (entry, input) =>
        {
            ((int i, int j), (int a, int b)) = (Pairs[entry], components[input / points.Length]);
            double[] first = Parts[1 + a][input % points.Length], second = Parts[1 + b][input % points.Length];
            return a == b ? first[i] * first[j] : first[i] * second[j] + second[i] * first[j];
        });
    }
}
