using SplitLsq.Elements;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Sampling;

/// <summary>The quadrature points of some faces of one shape, face after face. Most have the plain rule, and some a refined one.</summary>
internal sealed class FacePoints
{
    private readonly PointSet plain;
    private readonly int[] starts;
    private readonly Triple[]?[] refined;
    private readonly Dictionary<Basis, double[][]> tables = [];

    /// <param name="ruleOf">The refined rule of the face at an index, if it has one.</param>
    public FacePoints(Mesh mesh, MarkedFace[] faces, PointSet plain, Func<int, List<(Triple Point, double Weight)>?> ruleOf, bool withNormals)
    {
        this.plain = plain;
        starts = new int[faces.Length + 1];
        refined = new Triple[faces.Length][];
        for (int face = 0; face < faces.Length; face++) starts[face + 1] = starts[face] + (ruleOf(face)?.Count ?? plain.Count);
        (X, Y, Z) = (new double[Count], new double[Count], new double[Count]);
        (Weights, Areas) = (new double[Count], new double[Count]);
        Normals = new Triple[withNormals ? Count : 0];
        for (int index = 0; index < faces.Length; index++)
        {
            (int cell, int face, _, _) = faces[index];
            var rule = ruleOf(index);
            refined[index] = rule?.ConvertAll(entry => entry.Point).ToArray();
            IsRefined |= rule is not null;
            for (int point = 0, at = starts[index]; at < starts[index + 1]; point++, at++)
            {
                (var local, Weights[at]) = rule?[point] ?? (plain.Points[point], plain.Weights[point]);
                (X[at], Y[at], Z[at]) = mesh.PointAt(cell, mesh.Reference(cell).OnFace(face, local));
                var area = mesh.AreaVector(cell, face, local);
                Areas[at] = area.Length * (mesh.IsRevolved ? Math.Tau * X[at] : 1);
                if (withNormals) Normals[at] = 1 / area.Length * area;
            }
        }
    }

    public int Count => starts[^1];

    public bool IsRefined { get; }

    public double[] X { get; }

    public double[] Y { get; }

    public double[] Z { get; }

    /// <summary>Those of one face add up to 1.</summary>
    public double[] Weights { get; }

    /// <summary>The face's measure, as it is at each point.</summary>
    public double[] Areas { get; }

    public Triple[] Normals { get; }

    /// <summary>The first point of a face, and the one after its last.</summary>
    public (int First, int End) Of(int face) => (starts[face], starts[face + 1]);

    public bool HasOwnRule(int face) => refined[face] is not null;

    /// <summary>Where a point of a face is on the reference face.</summary>
    public Triple Local(int face, int point) => (refined[face] ?? plain.Points)[point - starts[face]];

    /// <summary>The values of a basis on the reference face, at each point.</summary>
    public double[][] Tabulate(Basis basis) => tables.TryGetValue(basis, out var known) ? known : tables[basis] = NewTable(basis);

    /// <summary>Adds ∫ h φᵢ φⱼ over one face to a symmetric block.</summary>
    public void AddMatrix(int face, Basis basis, double[] h, double factor, Span<double> block)
    {
        double[][] values = Tabulate(basis);
        for (int at = starts[face]; at < starts[face + 1]; at++)
        {
            double weight = factor * Weights[at] * Areas[at] * h[at];
            for (int i = 0, entry = 0; i < basis.Count; i++)
                for (int j = 0; j <= i; j++) block[entry++] += weight * values[at][i] * values[at][j];
        }
    }

    /// <summary>∫ f φᵢ over one face, where f is given by point.</summary>
    public double[] Moments(int face, Basis basis, Func<int, double> f)
    {
        (double[][] values, var moments) = (Tabulate(basis), new double[basis.Count]);
        for (int at = starts[face]; at < starts[face + 1]; at++)
            for (int i = 0; i < moments.Length; i++) moments[i] += Weights[at] * Areas[at] * f(at) * values[at][i];
        return moments;
    }

    private double[][] NewTable(Basis basis)
    {
        double[][] shared = basis.Tabulate(0, plain.Points);
        return [.. refined.SelectMany(points => points is null ? shared : basis.Tabulate(0, points))];
    }
}
