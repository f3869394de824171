using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Runs;

/// <summary>A valid case with its meshes and its share of ranks: all that is known before anything large is allocated.</summary>
/// <param name="URanks">As many as <paramref name="Ranks"/> in the shared layout.</param>
internal sealed record RunPlan(CaseDefinition Case, MeshInput Mesh, MeshInput? FluxMesh, CostModel Cost, int Ranks, int URanks, IReadOnlyList<string> Warnings)
{
    // Blocks only save time, so they are not worth a risk that the estimate is low.
    private const double MemoryMargin = 1.3;

    public required DrawnMeshes Drawn { get; init; }

    /// <summary>Of the case whose flux is this one's velocity.</summary>
    public RunPlan? Flow { get; init; }

    public Problem Problem => Case.Problem;

    public bool IsSplit => URanks < Ranks;

    /// <summary>Whether the mesh is refined until the goal meets its tolerance.</summary>
    public bool Refines => Problem.Goal?.Tolerance is not null;

    public int FluxRanks => IsSplit ? Ranks - URanks : Ranks;

    public string LayoutName => IsSplit ? "split" : "shared";

    public string[] ProbeNames => [.. Problem.Probes.Select(probe => probe.Name)];

    /// <summary>In the order of a step's outflows.</summary>
    public string[] BoundaryNames => [.. (FluxMesh ?? Mesh).Summary.Boundaries.Groups.Select(group => group.Name)];

    /// <summary>In the order of a step's regions.</summary>
    public string[] RegionNames => GroupValues.RegionNames(Mesh.Summary);

    /// <summary>In the order of a step's boundaries, which are those of u's mesh.</summary>
    public string[] UBoundaryNames => [.. Mesh.Summary.Boundaries.Groups.Select(group => group.Name)];

    /// <summary>Collective. Plans for <paramref name="ranks"/> ranks, which need not be the world's.</summary>
    public static RunPlan Make(CaseDocument document, Communicator world, int ranks, RunOptions options) =>
        Make(document, world, ranks, options, new DrawnMeshes(options.Folder, options.Resume), namedAt: null);

    /// <param name="namedAt">Where another case names this one as its flow.</param>
    private static RunPlan Make(CaseDocument document, Communicator world, int ranks, RunOptions options, DrawnMeshes drawn, string? namedAt)
    {
        var meshes = new MeshCache(world, drawn.Read);
        MeshInput Load(MeshSource source) => meshes.Load(source);

        var definition = document.Bind(source => Load(source).Summary);
        var mesh = Load(definition.Mesh);
        var fluxMesh = definition.FluxMesh is null ? null : Load(definition.FluxMesh);
        if (namedAt is not null && (definition.Flow is not null || fluxMesh is not null))
            throw new InputException($"{namedAt}: the case of a flow can have neither a [flow] nor a [flux_mesh] of its own.");
        var flow = definition.Flow is { } named ? Make(named.Document, world, ranks, options with { URanks = null, Only = null }, drawn, named.Origin) : null;
        if (flow is not null)
        {
            if (flow.Mesh.Fingerprint != mesh.Fingerprint || flow.Problem.IsAxisymmetric != definition.Problem.IsAxisymmetric)
            {
                throw new InputException(
                    $"{definition.Flow!.Origin}: the flow is on another mesh, of {Figures.Cells(flow.Mesh.Summary)}. Both cases must have the same [mesh].");
            }

            definition = definition with { Problem = definition.Problem with { Flow = definition.Flow!.Bind(flow.Problem) } };
        }

        List<string> warnings = [.. definition.Warnings, .. mesh.Warnings, .. fluxMesh?.Warnings ?? [], .. flow?.Warnings ?? []];
        definition = definition with { Problem = SingleHalf.Apply(definition.Problem, options, warnings) };
        var cost = new CostModel(definition.Problem, mesh.Summary, fluxMesh?.Summary);
        if (options.KeepsMesh && namedAt is null && definition.Problem.Goal is { Tolerance: not null } goal)
        {
            definition = definition with { Problem = definition.Problem with { Goal = goal with { Tolerance = null } } };
            warnings.Add("This study sets its own meshes, so goal.tolerance has no effect.");
        }

        var ofFlux = fluxMesh ?? mesh;
        if (definition.Problem.SolvesFlux) warnings.AddRange(FluxElementReader.Warnings(definition.Problem, ofFlux.Summary, ofFlux.FindReentrantCorner));

        int uRanks = ChooseURanks(cost, ranks, options);
        if (uRanks == ranks && (options.Layout == Layout.Split || options.URanks is not null))
        {
            string reason = ranks == 1 ? "One rank cannot be split into two groups" : $"The scheme {definition.Problem.Scheme} has no separate solve for u";
            warnings.Add($"{reason}, so the layout is shared.");
        }

        return new RunPlan(definition, mesh, fluxMesh, cost, ranks, uRanks, world.AllGatherText(world.IsRoot ? warnings.Distinct() : []))
        {
            Drawn = drawn,
            Flow = flow,
        };
    }

    /// <summary>Collective. Partitions the meshes and sets up the solvers. A flow is solved first.</summary>
    public Simulation SetUp(Communicator world)
    {
        var flow = Flow?.SetUp(world);
        int signal = 0;
        flow?.Start();
        flow?.Advance(ref signal);
        var simulation = new Simulation(Problem, IsSplit ? RankGroups.Split(world, URanks) : RankGroups.Shared(world), Mesh, FluxMesh);
        if (flow is not null) simulation.TakeFlow(flow);
        return simulation;
    }

    /// <summary>How many steps' fluxes to solve at once.</summary>
    public int BlockWidth(Cluster cluster, int? asked)
    {
        if (!BlockRules.Allow(Problem, FluxMesh is not null) || (asked is null && !BlockRules.Pay(Problem, Cost.FluxUnknowns, IsSplit))) return 1;
        int width = Math.Min(asked ?? int.MaxValue, BlockRules.WidestBlock);
        while (width > 1 && !cluster.Holds(MemoryMargin * (Cost.MemoryBytes(Ranks) + Cost.BlockBytes(width)))) width--;
        return width < BlockRules.NarrowestBlock ? 1 : width;
    }

    /// <summary>The same case on a refinement of its mesh.</summary>
    public RunPlan On(MeshInput mesh) => this with { Mesh = mesh, Cost = new CostModel(Problem, mesh.Summary, fluxMesh: null) };

    /// <summary>"u", "flux", or "both" in the shared layout.</summary>
    public string GroupOf(int rank) => !IsSplit ? "both" : rank < URanks ? "u" : "flux";

    private static int ChooseURanks(CostModel cost, int ranks, RunOptions options)
    {
        if (options.URanks is int asked)
        {
            if (options.Layout == Layout.Shared) throw new InputException("--u-ranks sizes a group of the split layout, so it cannot go with --layout shared.");
            if (asked < 1 || asked >= ranks)
            {
                throw new InputException(ranks == 1
                    ? "--u-ranks needs two ranks or more, and there is one. Add -n RANKS."
                    : $"--u-ranks must leave each group at least one of the {ranks} ranks: choose from 1 to {ranks - 1}, not {asked}.");
            }
        }

        return ranks == 1 || !cost.HasTwoHalves || options.Layout == Layout.Shared || options.Only is not null
            ? ranks
            : options.URanks ?? cost.BestURanks(ranks);
    }
}
