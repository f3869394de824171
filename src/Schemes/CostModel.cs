using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes;

/// <summary>Predicts the size and the relative cost of the two halves from the meshes' summaries, before anything is built.</summary>
internal sealed class CostModel
{
    // Fitted to measurements; docs/parallel.md compares the predictions with them.
    private const double CostPerPoint = 2;
    private const double CostPerRow = 12;
    private const double CostPerCondensedEntry = 0.1;
    private const double CostOfEstimating = 1.5, CostOfIterating = 8, CostInBlocks = 0.7;
    private const double BytesPerRank = 36e6;
    private const double MostSlackPerRank = 28e6;
    private const double BytesPerEntry = 34;
    private const double BytesPerRefreshableEntry = 60;
    private const double BytesPerEntryAtUnevenSteps = 95;
    private const double BytesPerRow = 125;
    private const double BytesPerCell = 185;
    private const double BytesPerFoot = 145;
    private const double BytesPerLane = 36;

    private readonly double uCost, fluxCost, bytes, bytesOfLanes, bytesPerBlockedStep;

    public CostModel(Problem problem, MeshSummary uMesh, MeshSummary? fluxMesh)
    {
        bool hasTwoMeshes = fluxMesh is not null;
        fluxMesh ??= uMesh;
        var scheme = SchemeCatalog.Named(problem.Scheme).Scheme;
        (var uCounts, var fluxCounts, var traits) = (new EntityCounts(uMesh), new EntityCounts(fluxMesh), new Traits(problem));
        HasTwoHalves = !scheme.SolvesForGradient;
        double OverCells(MeshSummary mesh, Func<CellShape, double> each) => mesh.Shapes.Sum(shape => new EntityCounts(mesh).CellsOf(shape) * each(shape));
        double Polynomials(CellShape shape, int degree) => Lattice.Steps(shape, degree).Count;
        double Points(MeshSummary mesh) => OverCells(mesh, shape => Polynomials(shape, Math.Max(problem.Degree, problem.FluxIndex + 1)));
        double PerFace(CellShape face) => Polynomials(face, problem.FluxDegree());
        double OnFaces(CellShape shape) => ReferenceCell.Of(shape).FaceShapes.Sum(PerFace);
        double Inner(CellShape shape) => problem.FluxOn(shape).InnerTests.Length;

        double multipliers = Math.Round(fluxCounts.OverFaces(PerFace));
        double nodes = HasTwoHalves ? uCounts.Nodes(problem.Degree) : OverCells(uMesh, shape => Polynomials(shape, problem.FluxIndex));
        (UUnknowns, FluxUnknowns) = ((long)Math.Min(nodes, 9e18), (long)Math.Min(multipliers + OverCells(fluxMesh, Inner), 9e18));

        // A row of u couples the nodes of the cells around it; a row of the flux, the faces of two cells.
        double uEntries = OverCells(uMesh, shape => CoupledPairs(shape, problem.Degree));
        double fluxEntries = OverCells(fluxMesh, shape => OnFaces(shape) * OnFaces(shape))
            - fluxCounts.OverFaces(face => Math.Pow(PerFace(face), 2));
        if (problem.IsFluxContinuous)
        {
            FluxUnknowns = (long)Math.Min(problem.Dimension * fluxCounts.Nodes(problem.FluxDegree()), 9e18);
            fluxEntries += Math.Pow(problem.Dimension, 2) * OverCells(fluxMesh, shape => CoupledPairs(shape, problem.FluxDegree()));
        }

        double condensed = OverCells(fluxMesh, shape => Math.Pow(OnFaces(shape) + Inner(shape) + 2 * Polynomials(shape, problem.FluxIndex), 2) / 2);
        double feet = traits.HasVelocity && !scheme.IsImplicit ? scheme.Levels * Points(uMesh) : 0;
        uCost = uEntries + CostPerRow * nodes + CostPerPoint * (Points(uMesh) + feet * (traits.FlowChanges ? 20 : 1));
        fluxCost = fluxEntries + CostPerRow * multipliers + CostPerPoint * Points(fluxMesh) + CostPerCondensedEntry * condensed;
        if (scheme.IsImplicit) uCost *= traits.NeedsIteration ? CostOfIterating : problem.Time.IsSteady ? 1 : CostOfEstimating;
        if (BlockRules.Allow(problem, hasTwoMeshes) && BlockRules.Pay(problem, FluxUnknowns, isSplit: true))
            (uCost, fluxCost) = (uCost + CostPerPoint * Points(uMesh), CostInBlocks * (fluxCost - CostPerPoint * Points(uMesh)));

        // Multigrid keeps its transfers and coarse matrices for as long as the matrix may change.
        bool changes = traits.MatricesChange || (problem.Time.IsSteady ? traits.NeedsIteration : scheme.StartSteps > 0);
        double refreshable = problem.Time.IsAdaptive ? BytesPerEntryAtUnevenSteps : BytesPerRefreshableEntry;
        double Solving(double entries, double rows) => entries * (changes && !problem.IsFactored(rows) ? refreshable : BytesPerEntry) + BytesPerRow * rows;
        double fluxBytes = Solving(fluxEntries, multipliers) + sizeof(double) * condensed + BytesPerCell * fluxMesh.Cells;
        bytesOfLanes = BytesPerLane * BlockRules.WidestBlock * multipliers;

        // Two blocks of u, its error and the flux's loads are under way.
        double load = OverCells(uMesh, shape => Polynomials(shape, problem.FluxIndex) * (scheme.IsImplicit ? 2 : 1));
        if (traits.HasMemory || traits.HasRelaxation) load += OverCells(uMesh, shape => OnFaces(shape) + Inner(shape));
        bytesPerBlockedStep = sizeof(double) * (multipliers + 3 * load + 2 * (scheme.IsImplicit ? 3 : 2) * nodes + 4 * feet / scheme.Levels);
        if (!problem.SolvesFlux) fluxBytes = BytesPerCell * fluxMesh.Cells;
        bytes = fluxBytes + (HasTwoHalves ? Solving(uEntries, nodes) + BytesPerCell * uMesh.Cells + BytesPerFoot * feet : fluxBytes);
    }

    public long UUnknowns { get; }

    public long FluxUnknowns { get; }

    /// <summary>False for the scheme whose u costs no solve, which all ranks share.</summary>
    public bool HasTwoHalves { get; }

    /// <summary>The size of the u group that lets the slower group finish soonest.</summary>
    public int BestURanks(int total) => Enumerable.Range(1, Math.Max(total - 1, 1)).MinBy(ranks => Math.Max(uCost / ranks, fluxCost / Math.Max(total - ranks, 1)));

    /// <summary>The peak, summed over the ranks. Each has slack in its heap and its huge pages, unless it has little work.</summary>
    public double MemoryBytes(int ranks) => bytes + BytesPerRank * ranks + Math.Min(MostSlackPerRank * ranks, 2 * bytes);

    /// <summary>What solving the flux in blocks of so many steps adds to that.</summary>
    public double BlockBytes(int width) => bytesOfLanes + width * bytesPerBlockedStep;

    // A cell's share of the matrix entries, on a regular mesh.
    private static double CoupledPairs(CellShape shape, int degree) => shape switch
    {
        CellShape.Triangle => degree switch { 1 => 3.5, 2 => 23, _ => 76.5 },
        CellShape.Tetrahedron => degree switch { 1 => 2.5, 2 => 38, _ => 218 },
        CellShape.Prism => CoupledPairs(CellShape.Triangle, degree) * CoupledPairs(CellShape.Interval, degree),
        _ => Math.Pow(degree * (degree + 2), ReferenceCell.Of(shape).Dimension),
    };
}
