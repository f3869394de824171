using SplitLsq.Algebra.Blocks;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes;

/// <summary>When the flux can be solved in blocks of steps, and when that pays.</summary>
internal static class BlockRules
{
    // Below these, the blocks' own set-up costs more than they save.
    private const long FewestUnknowns = 20_000;
    private const int FewestSteps = 10;

    public static int NarrowestBlock => Stages.FluxBlocks.Smallest;

    public static int WidestBlock => BlockSolver.Width;

    /// <summary>The flux must read u alone, and keep one matrix. A delegate may read what its program changes between steps.</summary>
    public static bool Allow(Problem problem, bool hasTwoMeshes)
    {
        (var scheme, var traits, var time) = (SchemeCatalog.Named(problem.Scheme).Scheme, new Traits(problem), problem.Time);
        if (time.IsSteady || problem.Only is not null || hasTwoMeshes || problem.Joints.HasJump || traits.HasDelegates) return false;
        if (!scheme.FluxReadsU || scheme.UReadsFlux || scheme.SolvesForGradient) return false;
        return !scheme.FluxMatrixChanges(traits) && (!scheme.FluxMatrixHoldsStep(traits) || time.HasEvenSteps);
    }

    /// <summary>A u that iterates is the slower half, so a flux on ranks of its own has time enough.</summary>
    public static bool Pay(Problem problem, long fluxUnknowns, bool isSplit) =>
        fluxUnknowns >= FewestUnknowns
        && !(problem.Time.Count < FewestSteps)
        && !(isSplit && new Traits(problem).NeedsIteration);
}
