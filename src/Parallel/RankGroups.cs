namespace SplitLsq.Parallel;

/// <summary>A run of consecutive ranks of the world.</summary>
internal readonly record struct RankRange(int First, int Count);

/// <summary>The one place that decides a rank's role: which ranks solve u, and which solve the flux.</summary>
internal sealed class RankGroups
{
    private RankGroups(Communicator world, RankRange uRanks, RankRange fluxRanks)
    {
        (World, URanks, FluxRanks) = (world, uRanks, fluxRanks);
        U = world.Subgroup(uRanks.First, uRanks.Count);
        Flux = world.Subgroup(fluxRanks.First, fluxRanks.Count);
    }

    public Communicator World { get; }

    /// <summary>Always starts at rank 0.</summary>
    public RankRange URanks { get; }

    public RankRange FluxRanks { get; }

    /// <summary>The ranks that solve u, or null if this is not one of them.</summary>
    public Communicator? U { get; }

    /// <summary>The ranks that solve the flux, or null if this is not one of them.</summary>
    public Communicator? Flux { get; }

    public bool IsSplit => URanks != FluxRanks;

    /// <summary>The first <paramref name="uRanks"/> ranks solve u while the others solve the flux.</summary>
    public static RankGroups Split(Communicator world, int uRanks) => new(world, new(0, uRanks), new(uRanks, world.Size - uRanks));

    /// <summary>Every rank solves u, then the flux.</summary>
    public static RankGroups Shared(Communicator world) => new(world, new(0, world.Size), new(0, world.Size));
}
