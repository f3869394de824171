using SplitLsq.Schemes.Results;

namespace SplitLsq;

/// <summary>u in a region, or on a boundary.</summary>
public sealed class GroupValue
{
    internal GroupValue(GroupValues values) => (Measure, Mean, Min, Max) = values;

    /// <summary>Its volume, area or length.</summary>
    public double Measure { get; }

    /// <summary>The integral of u over it, divided by its measure; NaN if it has none.</summary>
    public double Mean { get; }

    /// <summary>The least u at its nodes.</summary>
    public double Min { get; }

    /// <summary>The greatest u at its nodes.</summary>
    public double Max { get; }
}
