using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stepping;

/// <summary>The side of each group that this rank belongs to, and the spaces that u and its gradient live in.</summary>
internal sealed class Sides
{
    /// <summary>Collective. Each group partitions its mesh for itself.</summary>
    public Sides(Problem problem, Scheme scheme, RankGroups groups, MeshInput mesh, MeshInput? fluxMesh)
    {
        (Problem, Groups, Scheme, HasTwoMeshes) = (problem, groups, scheme, fluxMesh is not null);
        (Traits, CellCount, FluxBoundaries) = (new Traits(problem), mesh.Summary.Cells, (fluxMesh ?? mesh).Summary.Boundaries);
        Signals = new TimeSignals(problem);

        // The estimate of the error reads one level more than the scheme's order.
        var levels = new LevelCounts(
            U: Math.Max(scheme.Levels, scheme.Order + 1) + 1,
            Flux: scheme.IsIncremental ? 2 : 1,
            Cell: scheme.CellLevels == 0 ? 0 : scheme.CellLevels + 1);

        // Rank 0 shares out a file's cells and is in the u group, so the flux group would wait for it if it came second.
        var fluxPart = AreOne ? null : (fluxMesh ?? mesh).Distribute(groups.World, groups.FluxRanks, groups.Flux);
        var uPart = mesh.Distribute(groups.World, groups.URanks, groups.U);
        mesh.Release();
        fluxMesh?.Release();
        foreach (var part in new[] { uPart, fluxPart }) part?.Mesh.IsRevolved = problem.IsAxisymmetric;
        Problem = problem = PowerSpreading.Apply(problem, groups.World, uPart?.Mesh);

        if (uPart is not null)
        {
            var domain = new Domain(problem, uPart, mesh.Summary, isFluxMesh: false, Signals);
            USpace = SolvesForGradient ? domain.CellSpace : domain.USpace;
            GradientSpace = SolvesForGradient ? domain.FluxSpace : USpace;
            var layouts = new FieldLayouts(USpace, Foreign(domain, domain.FluxSpace), Foreign(domain, domain.CellSpace), domain.CellSpace);
            U = new Side(domain, new Past(domain, levels, layouts with { Gradient = SolvesForGradient ? GradientSpace : null }));
        }

        if (fluxPart is not null)
        {
            var domain = new Domain(problem, fluxPart, (fluxMesh ?? mesh).Summary, HasTwoMeshes, Signals);
            IFieldLayout u = HasTwoMeshes || !Scheme.FluxReadsU ? domain.Samples(1 + problem.Dimension) : domain.USpace;
            var layouts = new FieldLayouts(u, domain.FluxSpace, domain.CellSpace, Foreign(domain, domain.CellSpace));
            Flux = new Side(domain, new Past(domain, levels, layouts));
        }

        if (AreOne) Flux = U;
    }

    public Problem Problem { get; }

    public Traits Traits { get; }

    public Scheme Scheme { get; }

    public TimeSignals Signals { get; }

    public RankGroups Groups { get; }

    public Communicator World => Groups.World;

    /// <summary>In the whole of u's mesh.</summary>
    public long CellCount { get; }

    public Meshes.GroupTable FluxBoundaries { get; }

    public bool HasTwoMeshes { get; }

    /// <summary>Whether both halves work on the same cells of the same ranks, so that nothing needs to cross.</summary>
    public bool AreOne => !Groups.IsSplit && !HasTwoMeshes;

    public bool SolvesForGradient => Scheme.SolvesForGradient;

    /// <summary>Null on a rank that does not solve u.</summary>
    public Side? U { get; }

    /// <summary>Null on a rank that does not solve the flux.</summary>
    public Side? Flux { get; }

    public Space? USpace { get; }

    public Space? GradientSpace { get; }

    /// <summary>Of the u side.</summary>
    public TransferMisfits TransferMisfits => field ??= new TransferMisfits(U!, USpace!);

    /// <summary>Each side on this rank, once.</summary>
    public IEnumerable<Side> All => new[] { U, AreOne ? null : Flux }.OfType<Side>();

    private IFieldLayout Foreign(Domain domain, Space onOneMesh) => HasTwoMeshes ? domain.Samples(1 + Problem.Dimension) : onOneMesh;
}
