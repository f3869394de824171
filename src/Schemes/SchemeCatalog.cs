using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Stages;

namespace SplitLsq.Schemes;

/// <summary>The parts of the equation that not every scheme takes.</summary>
[Flags]
internal enum Terms
{
    None = 0,

    /// <summary>A capacity other than 1.</summary>
    Capacity = 1,

    /// <summary>Any coefficient, or the source, depends on u.</summary>
    Nonlinear = 2,
    Velocity = 4,
    Memory = 8,
    Relaxation = 16,

    /// <summary>Latent heat, a boundary's law in u, a flow from another case, or a steady start.</summary>
    Iterated = 32,
}

/// <summary>A scheme's name, and the terms that it takes.</summary>
internal sealed record SchemeInfo(string Name, Terms Takes, Scheme Scheme)
{
    public int Order => Scheme.Order;

    /// <summary>Collective. Makes the stage that marches u.</summary>
    public Func<Side, Scheme, IUStage> NewUStage { get; init; } =
        (side, scheme) => scheme.IsImplicit ? new ImplicitStage(side, scheme) : new SplitStepStage(side, scheme);
}

/// <summary>All the schemes, by name.</summary>
internal static class SchemeCatalog
{
    public static IReadOnlyList<SchemeInfo> All { get; } =
    [
        new("rui-1", Terms.Capacity, new Rui1()),
        new("rui-2", Terms.Capacity, new Rui2()),
        new("rui-3", Terms.Capacity, new Rui3()),
        new("rui-4", Terms.Capacity | Terms.Nonlinear, new Rui4()),
        new("yang-1", Terms.Capacity | Terms.Nonlinear, new Yang1()),
        new("yang-2", Terms.Capacity | Terms.Nonlinear, new Yang2()),
        new("guo-fu", Terms.Capacity | Terms.Velocity | Terms.Memory, new GuoFu()),
        new("ohm-shin", Terms.Capacity | Terms.Nonlinear | Terms.Velocity | Terms.Relaxation, new OhmShin()),
        new("bdf2", Terms.Capacity | Terms.Nonlinear | Terms.Velocity | Terms.Memory | Terms.Relaxation | Terms.Iterated, new Bdf2()),
        new("independent-1", Terms.Capacity, new Independent1()),
        new("independent-2", Terms.Capacity, new Independent2()),
        new("liu", Terms.Memory, new Liu()) { NewUStage = (side, scheme) => new LiuStage(side, scheme) },
    ];

    public static SchemeInfo Named(string name) => All.Append(Steady(isSplit: true)).Append(Steady(isSplit: false)).Single(scheme => scheme.Name == name);

    /// <summary>That of a problem with no time, which a case cannot name.</summary>
    /// <param name="isSplit">It is so linear that the flux needs nothing of u.</param>
    public static SchemeInfo Steady(bool isSplit) =>
        new(isSplit ? "steady-split" : "steady", Terms.None, isSplit ? new SteadySplit() : new Bdf2())
        {
            NewUStage = (side, scheme) => new SteadyStage(side, scheme),
        };

    /// <summary>The scheme that "auto" stands for.</summary>
    /// <param name="needsBalancingFlux">The flux must follow a u that is bounded, or steps that keep changing.</param>
    public static SchemeInfo Auto(Terms terms, bool needsBalancingFlux) =>
        Named((terms & ~Terms.Capacity) == 0 && !needsBalancingFlux ? "independent-2" : "bdf2");
}
