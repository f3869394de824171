using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Stepping;

/// <summary>What one group has on this rank. When all ranks solve both halves on one mesh, one side serves both.</summary>
internal sealed record Side(Domain Domain, Past Past)
{
    /// <summary>The quadrature points.</summary>
    public Points At { get; } = new(Domain, Past);
}
