using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Sampling;

/// <summary>Boundary faces that share a condition, a material and their shapes, with its data at some points of each.</summary>
internal sealed class BoundaryPatch
{
    private readonly Domain domain;
    private readonly PointSet plain;
    private readonly CompiledCoefficient? scalar, exactFlux, transfer;
    private readonly IntervalProgram? intervals;
    private readonly bool isSteady, roughnessMoves;
    private readonly Block extent;
    private double[] data = [], coefficients = [], instant = [], fluxes = [];
    private readonly BoundaryLaw? law;
    private Subdivision? subdivision;
    private Moment? evaluated;

    private BoundaryPatch(Domain domain, MarkedFace[] faces, PointSet plain, bool refines)
    {
        var mesh = domain.Mesh;
        var material = domain.Materials[mesh.CellLabels[faces[0].Cell]];
        var condition = domain.Conditions[faces[0].Label];
        (this.domain, this.plain) = (domain, plain);
        (Faces, Kind) = (faces, condition.Kind);
        scalar = condition.Data is { } given ? new CompiledCoefficient(given, mesh.Dimension) : Kind == BoundaryKind.Flux ? null : material.ExactU;
        exactFlux = condition.Data is null && Kind != BoundaryKind.Value ? material.ExactFlux : null;
        transfer = condition.Transfer is { } h ? new CompiledCoefficient(h, mesh.Dimension, sign: Sign.NotNegative) : null;
        var formula = (condition.Data?.Components[0] ?? 0) + (condition.Transfer?.Components[0] ?? 0) + (condition.Law?.Components[0] ?? 0);
        Condition = condition;
        law = condition.Law is null ? null : new BoundaryLaw(domain, condition.Law);
        isSteady = condition.Data is not null && !formula.DependsOn(Variable.T);
        roughnessMoves = formula.DependsOn(Variable.T);
        extent = Block.Around(mesh, faces.Select(face => face.Cell));
        intervals = refines && mesh.Dimension > 1 && formula.VariesInSpace ? new IntervalProgram(formula, Variable.U) : null;
        Points = new FacePoints(mesh, faces, plain, _ => null, withNormals: exactFlux is not null);
    }

    public MarkedFace[] Faces { get; }

    public BoundaryCondition Condition { get; }

    public BoundaryKind Kind { get; }

    /// <summary>Whether its data change neither in time nor with u.</summary>
    public bool IsConstant => isSteady && law is not { DependsOnU: true };

    public CellShape FaceShape => plain.Reference.Shape;

    /// <summary>Where the data were last taken.</summary>
    public FacePoints Points { get; private set; }

    /// <summary>g, q or u∞ at each point.</summary>
    public double[] Data => data;

    /// <summary>h at each point.</summary>
    public double[] Transfer => coefficients;

    /// <summary>The patches whose kind is wanted, for integrals over their faces. Insulated faces have none.</summary>
    public static BoundaryPatch[] Cover(Domain domain, Func<BoundaryKind, bool> wanted) =>
        Cover(domain, domain.ForEachFaceShape(shape => Rule(domain, shape)), wanted, refines: true);

    /// <summary>The same with just these points of each reference face.</summary>
    public static BoundaryPatch[] Cover(Domain domain, PerShape<PointSet> points, Func<BoundaryKind, bool> wanted, bool refines = false) =>
    [
        .. domain.Mesh.MarkedFaces
            .Where(face => !face.IsInner && wanted(domain.ConditionOf(face).Kind) && !IsInsulated(domain.ConditionOf(face)))
            .GroupBy(face => (long)face.Label << 40 | (long)domain.Mesh.CellLabels[face.Cell] << 8 | (byte)domain.Mesh.Shapes[face.Cell])
            .SelectMany(faces => faces.GroupBy(face => (int)domain.Mesh.ShapeOf(face)))
            .Select(faces => new BoundaryPatch(domain, [.. faces], points[(CellShape)faces.Key], refines)),
    ];

    /// <summary>−σ·n at a point of a flux or a transfer, where u is the datum.</summary>
    public double Inflow(int point, double datum) =>
        Kind == BoundaryKind.Flux ? -data[point] : coefficients[point] * (data[point] - datum) - (law?.Offsets[point] ?? 0);

    /// <summary>Has a law that depends on u linearized about these unknowns, from the next evaluation on.</summary>
    public void Follow(double[] u)
    {
        if (law is { DependsOnU: true }) (law.Nodes, evaluated) = (u, null);
    }

    /// <summary>Takes the data for a step. What the boundary brings in is averaged over time as a source is.</summary>
    public void Evaluate(Moment now)
    {
        if (evaluated == now || (isSteady && evaluated is not null)) return;
        var times = Kind == BoundaryKind.Value || isSteady ? [new TimeNode(now.DataTime, 1)] : domain.Signals.RuleFor(now);
        if (intervals is not null && (subdivision is null || roughnessMoves)) Refine(now.DataTime, now.IsAveraged ? now.T - now.Dt / 2 : now.DataTime);
        if (data.Length != Points.Count)
        {
            (data, instant) = (new double[Points.Count], new double[Points.Count]);
            coefficients = new double[transfer is null ? 0 : Points.Count];
            fluxes = new double[exactFlux is null ? 0 : Points.Count * domain.Mesh.Dimension];
        }

        transfer?.At(Points.X, Points.Y, Points.Z, now.DataTime, default, coefficients);
        Sample(times[0].Time, data);

        // The weights add up to 1, and summing differences leaves a large constant as it is.
        double[] first = times.Length > 1 ? [.. data] : data;
        foreach ((double t, double weight) in times[1..])
        {
            Sample(t, instant);
            for (int at = 0; at < data.Length; at++) data[at] += weight * (instant[at] - first[at]);
        }

        law?.Linearize(Faces, Points, times, data, coefficients);
        evaluated = now;
    }

    private static bool IsInsulated(BoundaryCondition condition) =>
        condition.Kind == BoundaryKind.Flux && condition.Data?.Components[0].ConstantValue == 0;

    // Its weights add up to 1.
    private static PointSet Rule(Domain domain, CellShape shape)
    {
        var rule = Quadrature.Rule(shape, domain.QuadratureDegree + 2);
        return new PointSet(shape, rule.Points, Array.ConvertAll(rule.Weights, weight => weight / rule.Reference.Measure));
    }

    private void Refine(double t, double otherTime)
    {
        var mesh = domain.Mesh;
        subdivision ??= new Subdivision(plain);
        List<(Triple, double)>? RuleAt(int index, double time)
        {
            (int cell, int face, _, _) = Faces[index];
            return subdivision.Rule(intervals!, time, local => mesh.PointAt(cell, mesh.Reference(cell).OnFace(face, local)));
        }

        var rules = new Dictionary<int, List<(Triple, double)>>();
        bool mayBeRough = extent.MayBeRough(intervals!, t) || extent.MayBeRough(intervals!, otherTime);
        for (int face = 0; mayBeRough && face < Faces.Length; face++)
            if ((RuleAt(face, t) ?? (otherTime == t ? null : RuleAt(face, otherTime))) is { } rule) rules[face] = rule;

        if (rules.Count > 0 || Points.IsRefined) Points = new FacePoints(mesh, Faces, plain, rules.GetValueOrDefault, exactFlux is not null);
    }

    private void Sample(double t, double[] values)
    {
        scalar?.At(Points.X, Points.Y, Points.Z, t, default, values);
        exactFlux?.At(Points.X, Points.Y, Points.Z, t, default, fluxes);
        for (int at = 0; at < Points.Normals.Length; at++)
        {
            double outflow = 0;
            for (int axis = 0; axis < domain.Mesh.Dimension; axis++) outflow += fluxes[axis * values.Length + at] * Points.Normals[at][axis];
            if (Kind == BoundaryKind.Flux) values[at] = outflow;
            else if (coefficients[at] > 0) values[at] -= outflow / coefficients[at];
        }
    }
}
