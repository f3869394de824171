using SplitLsq.Schemes.Methods;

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
}

/// <summary>A scheme's name, the terms that it takes, and its order in time.</summary>
internal sealed record SchemeInfo(string Name, Terms Takes, int Order, Scheme Scheme);

/// <summary>All the schemes, by name.</summary>
internal static class SchemeCatalog
{
    public static IReadOnlyList<SchemeInfo> All { get; } =
    [
        new("rui-1", Terms.Capacity, 1, new Rui1()),
        new("rui-2", Terms.Capacity, 1, new Rui2()),
        new("rui-3", Terms.Capacity, 2, new Rui3()),
        new("rui-4", Terms.Capacity | Terms.Nonlinear, 1, new Rui4()),
        new("yang-1", Terms.Capacity | Terms.Nonlinear, 1, new Yang1()),
        new("yang-2", Terms.Capacity | Terms.Nonlinear, 2, new Yang2()),
        new("guo-fu", Terms.Capacity | Terms.Velocity | Terms.Memory, 1, new GuoFu()),
        new("ohm-shin", Terms.Capacity | Terms.Nonlinear | Terms.Velocity | Terms.Relaxation, 2, new OhmShin()),
        new("bdf2", Terms.Capacity | Terms.Nonlinear | Terms.Velocity | Terms.Memory | Terms.Relaxation, 2, new Bdf2()),
        new("independent-1", Terms.Capacity, 1, new Independent1()),
        new("independent-2", Terms.Capacity, 2, new Independent2()),
        new("liu", Terms.Memory, 1, new Liu()),
    ];

    public static SchemeInfo Named(string name) => All.Single(scheme => scheme.Name == name);

    /// <summary>The scheme that "auto" stands for.</summary>
    public static SchemeInfo Auto(Terms terms) => Named((terms & ~Terms.Capacity) == 0 ? "independent-2" : "bdf2");
}
