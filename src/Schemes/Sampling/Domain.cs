using SplitLsq.Algebra;
using SplitLsq.Algebra.Cholesky;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Sampling;

/// <summary>The problem on one rank's part of one group's partition: its cells, materials, quadrature and spaces.</summary>
internal sealed class Domain
{
    public const int BatchesPerBlock = 16;

    private static readonly BoundaryCondition OnTheAxis = new(BoundaryKind.Flux, new Coefficient([0], "the axis"));

    /// <summary>Collective.</summary>
    public Domain(Problem problem, MeshPart part, MeshSummary summary, bool isFluxMesh, TimeSignals signals)
    {
        Signals = signals;
        (Problem, Part, Summary, Traits) = (problem, part, summary, new Traits(problem));
        Conditions = isFluxMesh ? problem.FluxMeshBoundaries! : problem.Boundaries;
        var compiled = new Dictionary<Material, CompiledMaterial>(ReferenceEqualityComparer.Instance);
        Materials = [.. (isFluxMesh ? problem.FluxMeshMaterials! : problem.Materials).Select(material =>
            compiled.TryGetValue(material, out var known) ? known : compiled[material] = new CompiledMaterial(material, this))];
        Batches = Batch.Cover(part.Mesh);

        // A lower rule could make the cell matrices singular.
        PolynomialDegree = Math.Max(problem.Degree, problem.FluxIndex + 1);
        QuadratureDegree = Math.Max(problem.Quadrature ?? 0, 2 * PolynomialDegree + (problem.IsAxisymmetric ? 1 : 0));
        Rules = RulesOfDegree(QuadratureDegree);
        Joints = new JointFaces(this, isFluxMesh ? problem.FluxMeshJoints : problem.Joints);
        Wells = problem.Points.Count > 0 ? new Wells(this, problem.Points) : null;
        Darcy = problem.Flow is { } flow ? new DarcyFlow(this, flow) : null;
    }

    public Problem Problem { get; }

    public Traits Traits { get; }

    public TimeSignals Signals { get; }

    public MeshPart Part { get; }

    public MeshSummary Summary { get; }

    public Mesh Mesh => Part.Mesh;

    public Communicator Ranks => Part.Ranks;

    /// <summary>By cell label.</summary>
    public CompiledMaterial[] Materials { get; }

    /// <summary>By face label.</summary>
    public IReadOnlyList<BoundaryCondition> Conditions { get; }

    public JointFaces Joints { get; }

    public Wells? Wells { get; }

    public DarcyFlow? Darcy { get; }

    public Batch[] Batches { get; }

    /// <summary>The highest degree in either space.</summary>
    public int PolynomialDegree { get; }

    public int QuadratureDegree { get; }

    public PerShape<PointSet> Rules { get; }

    /// <summary>One for each run of <see cref="BatchesPerBlock"/> batches.</summary>
    public Block[] Blocks => field ??=
    [
        .. Batches.Chunk(BatchesPerBlock).Select(run => Block.Around(Mesh, Enumerable.Range(run[0].First, run.Sum(batch => batch.Count)))),
    ];

    public PerShape<Subdivision> Subdivisions => field ??= ForEachShape(shape => new Subdivision(Rules[shape]));

    public PerShape<PolynomialFit> Fits => field ??= ForEachShape(shape => new PolynomialFit(Rules[shape], PolynomialDegree));

    /// <summary>Collective the first time.</summary>
    public Space USpace => field ??= new Space(Part, Problem.Degree, Joints.UCut?.Nodes);

    public PerShape<FluxElement> FluxElements => field ??= ForEachShape(shape => new FluxElement(Problem.FluxOn(shape)));

    public PerShape<FaceElement> FaceElements => field ??= ForEachFaceShape(shape => new FaceElement(shape, Problem.FluxDegree()));

    /// <summary>Each cell keeps its own copy of its faces' unknowns.</summary>
    public Space FluxSpace => field ??= new Space(Part, ForEachShape(shape => FluxElements[shape].Basis));

    /// <summary>Collective the first time. The space of each component of a continuous flux.</summary>
    public Space FluxNodes => field ??= new Space(Part, Problem.FluxDegree());

    /// <summary>The discontinuous polynomials that the divergence of a flux lies in.</summary>
    public Space CellSpace => field ??= new Space(Part, ForEachShape(shape => Lagrange.Basis(shape, Problem.FluxIndex)));

    /// <summary>Collective. A system with the preconditioner that suits this mesh.</summary>
    public LinearSystem NewSystem(
        CellUnknowns unknowns, bool[] isFixed, double tolerance, Func<CellUnknowns>? corners = null, Folding? folding = null)
    {
        if (folding is not null) (unknowns, isFixed) = (folding.Inner, folding.Restrict(isFixed));
        var corner = Triple.From(Summary.Lower);
        double size = (Triple.From(Summary.Upper) - corner).Length;
        Place Centre(int cell)
        {
            var centre = 1 / size * (Mesh.Centre(cell) - corner);
            return new Place((float)centre.X, (float)centre.Y);
        }

        bool isFactored = Problem.IsFactored(unknowns.Map.Global);
        return new LinearSystem(unknowns, isFixed, tolerance, Problem.MaxIterations, isFactored ? Centre : null, corners, folding);
    }

    /// <summary>A face on the axis of a body of revolution has no area, so nothing holds there.</summary>
    public BoundaryCondition ConditionOf(MarkedFace face) => LiesOnAxis(face) ? OnTheAxis : Conditions[face.Label];

    public bool LiesOnAxis(MarkedFace face) => Mesh.IsRevolved && Mesh.LiesOnAxis(face, Summary.Upper[0]);

    public PerShape<T> ForEachShape<T>(Func<CellShape, T> create)
        where T : class => new(Part.Shapes, create);

    public PerShape<T> ForEachFaceShape<T>(Func<CellShape, T> create)
        where T : class => new(ReferenceCell.FaceShapesOf(Part.Shapes), create);

    public PerShape<PointSet> RulesOfDegree(int degree) => ForEachShape(shape => Quadrature.Rule(shape, degree));

    /// <summary>The layout of a field with <paramref name="width"/> numbers at each quadrature point.</summary>
    public PointSamples Samples(int width) => new(Mesh, Rules, PolynomialDegree, width);
}
