using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>Boundary faces that share a condition, a material and their shapes, with its data at some points of each.</summary>
internal sealed class BoundaryPatch
{
    private readonly double[][] coordinates;
    private readonly Triple[] normals;
    private readonly CompiledCoefficient? scalar, exactFlux, transfer;
    private readonly double[] data, coefficients, fluxes;
    private readonly bool isSteady;
    private double time = double.NaN;

    private BoundaryPatch(Domain domain, MarkedFace[] faces, Triple[] onFace)
    {
        var mesh = domain.Mesh;
        var material = domain.Materials[mesh.CellLabels[faces[0].Cell]];
        var condition = domain.Conditions[faces[0].Label];
        (Faces, Kind, Shape) = (faces, condition.Kind, mesh.Shapes[faces[0].Cell]);
        FaceShape = mesh.ShapeOf(faces[0]);
        scalar = condition.Data is { } given ? new CompiledCoefficient(given, mesh.Dimension) : Kind == BoundaryKind.Flux ? null : material.ExactU;
        exactFlux = condition.Data is null && Kind != BoundaryKind.Value ? material.ExactFlux : null;
        transfer = condition.Transfer is { } h ? new CompiledCoefficient(h, mesh.Dimension, sign: Sign.NotNegative) : null;
        isSteady = condition.Data is not null && !new[] { condition.Data, condition.Transfer }.Any(part => part?.Components[0].DependsOn(Variable.T) ?? false);

        int count = faces.Length * onFace.Length;
        (data, coefficients, Areas) = (new double[count], new double[transfer is null ? 0 : count], new double[count]);
        (normals, fluxes) = (new Triple[exactFlux is null ? 0 : count], new double[exactFlux is null ? 0 : count * mesh.Dimension]);
        coordinates = [new double[count], new double[count], new double[count]];
        InCell = [.. Enumerable.Range(0, ReferenceCell.Of(Shape).Faces.Length).Select(face => Array.ConvertAll(onFace, point => ReferenceCell.Of(Shape).OnFace(face, point)))];
        for (int at = 0; at < count; at++)
        {
            (var face, int point) = (faces[at / onFace.Length], at % onFace.Length);
            (coordinates[0][at], coordinates[1][at], coordinates[2][at]) = mesh.PointAt(face.Cell, InCell[face.Face][point]);
            var area = mesh.AreaVector(face.Cell, face.Face, onFace[point]);
            Areas[at] = area.Length;
            if (exactFlux is not null) normals[at] = 1 / Areas[at] * area;
        }
    }

    public MarkedFace[] Faces { get; }

    public BoundaryKind Kind { get; }

    public CellShape Shape { get; }

    public CellShape FaceShape { get; }

    /// <summary>For each such face of the reference cell, where the points are in the cell.</summary>
    public Triple[][] InCell { get; }

    /// <summary>At each point of each face, the face's measure as it is there.</summary>
    public double[] Areas { get; }

    /// <summary>The patches whose kind is wanted, with these points of each reference face. Insulated faces have none.</summary>
    public static BoundaryPatch[] Cover(Domain domain, Func<CellShape, Triple[]> onFace, Func<BoundaryKind, bool> wanted) =>
    [
        .. domain.Mesh.MarkedFaces
            .Where(face => !face.IsInner && wanted(domain.Conditions[face.Label].Kind) && !IsInsulated(domain.Conditions[face.Label]))
            .GroupBy(face => (long)face.Label << 40 | (long)domain.Mesh.CellLabels[face.Cell] << 8 | (byte)domain.Mesh.Shapes[face.Cell])
            .SelectMany(faces => faces.GroupBy(face => (int)domain.Mesh.ShapeOf(face)))
            .Select(faces => new BoundaryPatch(domain, [.. faces], onFace((CellShape)faces.Key))),
    ];

    /// <summary>The rule for boundary integrals on each shape of face, with weights that add up to 1.</summary>
    public static PerShape<PointSet> Rules(Domain domain) => domain.ForEachFaceShape(shape =>
    {
        var face = ReferenceCell.Of(shape);
        var rule = Quadrature.Rule(face.Shape, domain.QuadratureDegree + 2);
        return new PointSet(face.Shape, rule.Points, Array.ConvertAll(rule.Weights, weight => weight / face.Measure));
    });

    /// <summary>g, q or u∞ at each point of each face.</summary>
    public double[] Data(double t)
    {
        Evaluate(t);
        return data;
    }

    /// <summary>h at each point of each face.</summary>
    public double[] Transfer(double t)
    {
        Evaluate(t);
        return coefficients;
    }

    private static bool IsInsulated(BoundaryCondition condition) => condition.Kind == BoundaryKind.Flux && condition.Data?.Components[0].ConstantValue == 0;

    private void Evaluate(double t)
    {
        if (t == time || (isSteady && !double.IsNaN(time))) return;
        time = t;
        (double[] x, double[] y, double[] z) = (coordinates[0], coordinates[1], coordinates[2]);
        scalar?.At(x, y, z, t, default, data);
        transfer?.At(x, y, z, t, default, coefficients);
        exactFlux?.At(x, y, z, t, default, fluxes);
        for (int at = 0; at < normals.Length; at++)
        {
            double outflow = 0;
            for (int axis = 0; axis * data.Length < fluxes.Length; axis++) outflow += fluxes[axis * data.Length + at] * normals[at][axis];
            if (Kind == BoundaryKind.Flux) data[at] = outflow;
            else if (coefficients[at] > 0) data[at] -= outflow / coefficients[at];
        }
    }
}
