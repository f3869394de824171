using SplitLsq.Runs;

namespace SplitLsq;

/// <summary>A point on one of <c>output.lines</c>.</summary>
public sealed class LinePoint
{
    internal LinePoint(LineSample sample) =>
        (Distance, Point, Value) = (sample.Distance, [.. sample.Point], sample.Value is null ? null : new FieldValue(sample.Value));

    /// <summary>From the line's start, along it.</summary>
    public double Distance { get; }

    /// <summary>One coordinate for each dimension.</summary>
    public IReadOnlyList<double> Point { get; }

    /// <summary>u and σ there; null outside the mesh.</summary>
    public FieldValue? Value { get; }
}
