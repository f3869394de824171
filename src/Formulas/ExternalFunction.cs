using SplitLsq.Formulas.Enclosures;

namespace SplitLsq.Formulas;

/// <summary>A function of up to five arguments that has no closed form: measured data, or a user's C# code.</summary>
internal abstract class ExternalFunction
{
    private static long lastId;

    public long Id { get; } = Interlocked.Increment(ref lastId);

    /// <summary>Argument k of point i is arguments[k * results.Length + i].</summary>
    public abstract void Evaluate(ReadOnlySpan<double> arguments, Span<double> results);

    /// <summary>What it may be for arguments in these ranges. Of a user's code nothing is known.</summary>
    public virtual Enclosure Enclose(ReadOnlySpan<Bounds> arguments) => new(Bounds.Everything);

    /// <summary>The same in the hull of some points, laid out as for <see cref="Evaluate"/>. It is rough there unless it is affine.</summary>
    public virtual Enclosure EncloseInHull(ReadOnlySpan<double> corners, ReadOnlySpan<Bounds> ranges) =>
        Enclose(ranges) with { Roughness = Roughness.Broken };

    /// <summary>The derivative of a <paramref name="call"/> to this function, given those of its arguments.</summary>
    public abstract Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives);
}
