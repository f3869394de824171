using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;

namespace SplitLsq.Schemes.Problems;

/// <summary>Everything that fixes the answer, apart from the mesh: c u_t + d·∇u + div σ = f, and how to discretize it.</summary>
internal sealed record Problem
{
    public required int Dimension { get; init; }

    /// <summary>One for each cell label of u's mesh.</summary>
    public required IReadOnlyList<Material> Materials { get; init; }

    /// <summary>One for each face label of u's mesh. Inner faces ignore theirs.</summary>
    public required IReadOnlyList<BoundaryCondition> Boundaries { get; init; }

    /// <summary>The same for the labels of a separate flux mesh; null without one.</summary>
    public IReadOnlyList<Material>? FluxMeshMaterials { get; init; }

    public IReadOnlyList<BoundaryCondition>? FluxMeshBoundaries { get; init; }

    public Joints Joints { get; init; } = Joints.None;

    public Joints FluxMeshJoints { get; init; } = Joints.None;

    /// <summary>A name from <see cref="SchemeCatalog"/>; never "auto".</summary>
    public required string Scheme { get; init; }

    public required Timing Time { get; init; }

    public InitialFlux InitialFlux { get; init; }

    /// <summary>The Lagrange degree of u, from 1 to 3.</summary>
    public int Degree { get; init; } = 1;

    /// <summary>The degree of div σ, from 0 to 2: the Raviart–Thomas index, or one less than the degree of another family.</summary>
    public int FluxIndex { get; init; }

    public FluxFamily FluxFamily { get; init; }

    /// <summary>σ is sought among the continuous vector Lagrange elements that lie inside that family's space.</summary>
    public bool IsFluxContinuous { get; init; }

    /// <summary>The case gave no index, and its cells are too warped for index 0.</summary>
    public bool IsFluxIndexRaised { get; init; }

    /// <summary>The degree that is integrated exactly; null for 2 max(degree, index + 1).</summary>
    public int? Quadrature { get; init; }

    /// <summary>The same for the source alone; null for <see cref="Quadrature"/>.</summary>
    public int? SourceQuadrature { get; init; }

    public double Tolerance { get; init; } = 1e-8;

    public int MaxIterations { get; init; } = 1000;

    /// <summary>Uses multigrid also where a Cholesky factor would be the preconditioner.</summary>
    public bool AlwaysMultigrid { get; init; }

    public IReadOnlyList<Probe> Probes { get; init; } = [];

    public Goal? Goal { get; init; }

    /// <summary>The half that is solved; null for both. Results that need the other are NaN.</summary>
    public SolvedHalf? Only { get; init; }

    public bool SolvesU => Only != SolvedHalf.Flux;

    public bool SolvesFlux => Only != SolvedHalf.U;

    /// <summary>The mesh is the section of a body of revolution, with x as the radius.</summary>
    public bool IsAxisymmetric { get; init; }

    /// <summary>u starts from the steady state of the data at t = 0.</summary>
    public bool StartsSteady { get; init; }

    public IReadOnlyList<PointSource> Points { get; init; } = [];

    /// <summary>Stands for the materials' velocity.</summary>
    public Flow? Flow { get; init; }

    /// <summary>Those of both meshes.</summary>
    public IEnumerable<Material> AllMaterials => Materials.Concat(FluxMeshMaterials ?? []);

    public IEnumerable<BoundaryCondition> AllConditions => Boundaries.Concat(FluxMeshBoundaries ?? []);

    /// <summary>All that the case gives, but for the initial value.</summary>
    public IEnumerable<Coefficient> Coefficients() => AllMaterials.Distinct()
        .SelectMany(material => new[] { material.Capacity, material.Diffusion, material.Velocity, material.Memory, material.Relaxation, material.Source })
        .Concat(AllConditions.Distinct().SelectMany(condition => new[] { condition.Data, condition.Transfer, condition.Law }))
        .Concat(Points.Select(point => point.Power))
        .Concat(Joints.Coefficients)
        .OfType<Coefficient>();

    /// <summary>A span of u to scale by, also if all the data have one value.</summary>
    public static double SpanOf(Bounds data) => data.Width > 0 ? data.Width : 1e-3 * (data.Magnitude > 0 ? data.Magnitude : 1);

    /// <summary>In the plane a factor is quicker than multigrid, until its largest fronts, which one rank works on alone, take over.</summary>
    public bool IsFactored(double rows) => !AlwaysMultigrid && Dimension < 3 && rows <= 1e7;
}

internal enum SolvedHalf
{
    U,
    Flux,
}

internal enum InitialFlux
{
    Projected,
    Interpolated,
}

/// <summary>A point at which u and σ are recorded after every step.</summary>
/// <param name="Origin">Where the user wrote it, for messages.</param>
internal sealed record Probe(string Name, double[] Point, string Origin);

/// <summary>A source at a point, or on a ring in a body of revolution. Its power depends on t at most.</summary>
internal sealed record PointSource(string Name, double[] At, Coefficient Power, string Origin);

/// <summary>Transport in the flux of a steady problem on the same mesh.</summary>
/// <param name="Factor">Multiplies that flux.</param>
/// <param name="Along">With <paramref name="Across"/>, the dispersivities.</param>
/// <param name="Inflows">For each of that problem's points, the u of what it injects.</param>
internal sealed record Flow(Problem Problem, double Factor, double Along, double Across, double[] Inflows)
{
    /// <summary>What each of the points supplies.</summary>
    public double[] Rates { get; } = [.. Problem.Points.Select(point => Factor * point.Power.Components[0].ConstantValue!.Value)];

    /// <summary>Whether fluid is supplied or drawn elsewhere too.</summary>
    public bool IsRecharged => Problem.Materials.Any(material => material.Source.Components[0].ConstantValue != 0);
}

/// <summary>A formula with the place where the user wrote it, such as "case.toml:12: equation.capacity".</summary>
internal sealed record Coefficient(Formula[] Components, string Origin)
{
    public bool DependsOn(Variable variable) => Array.Exists(Components, component => component.DependsOn(variable));
}

/// <summary>
/// The coefficients in one region. A tensor has one component (a scalar), one per axis (a diagonal), or a full
/// symmetric matrix by rows. Terms that are absent, or zero, are null.
/// </summary>
internal sealed record Material
{
    public required Coefficient Capacity { get; init; }

    public required Coefficient Diffusion { get; init; }

    public Coefficient? Velocity { get; init; }

    public Coefficient? Memory { get; init; }

    public Coefficient? Relaxation { get; init; }

    /// <summary>With <see cref="Exact"/>, it already holds what makes that a solution.</summary>
    public required Coefficient Source { get; init; }

    public required Coefficient Initial { get; init; }

    /// <summary>Once it has a range, <see cref="Capacity"/> holds its latent heat.</summary>
    public Melting? Melting { get; init; }

    /// <summary>Whether the source is f − r u, with a constant r ≥ 0.</summary>
    public bool HasLinearSource => Source.Components[0].Derivative(Variable.U).ConstantValue <= 0
        && !FormulaWalk.Nodes(Source.Components).Exists(node => node.DependsOn(Variable.U) && node.Operation > Operation.Negate);

    /// <summary>Set in all of a problem's materials, or in none.</summary>
    public ExactSolution? Exact { get; init; }
}

/// <summary>A known solution, as formulas in x, y, z and t.</summary>
internal sealed record ExactSolution(Formula U, Formula[] Gradient, Formula[] Flux, Formula Divergence);

internal enum BoundaryKind
{
    /// <summary>u = g.</summary>
    Value,

    /// <summary>σ·n = q.</summary>
    Flux,

    /// <summary>σ·n = h (u − u∞).</summary>
    Transfer,
}

/// <summary>A condition. But for its further law, its data depend on x, y, z and t only.</summary>
/// <param name="Data">g, q or u∞; null takes it from the exact solution.</param>
/// <param name="Transfer">h, for that kind.</param>
internal sealed record BoundaryCondition(BoundaryKind Kind, Coefficient? Data, Coefficient? Transfer = null)
{
    /// <summary>A further part of σ·n beside a transfer, which may be zero. It may depend on u.</summary>
    public Coefficient? Law { get; init; }

    /// <summary>Whether that part only ever drives u towards u∞.</summary>
    public bool TendsToAmbient { get; init; }

    /// <summary>In the unit of u, if the faces radiate.</summary>
    public double? AbsoluteZero { get; init; }
}
