using SplitLsq.Schemes.Results;

namespace SplitLsq;

/// <summary>u and its flux at a point.</summary>
public sealed class FieldValue
{
    internal FieldValue(PointValue value) => (U, Flux) = (value.U, [.. value.Flux]);

    /// <summary>The field u.</summary>
    public double U { get; }

    /// <summary>The flux σ, with one component for each dimension.</summary>
    public IReadOnlyList<double> Flux { get; }
}
