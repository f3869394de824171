using SplitLsq.Elements;
using SplitLsq.Schemes.Methods;

namespace SplitLsq.Schemes.Sampling;

/// <summary>
/// The fields that a group knows on its own partition: its own, and copies of the other group's. Level 0 is the newest, and
/// level k lies k steps back. A field takes memory only once it is used.
/// </summary>
internal sealed class Past
{
    private readonly Scheme scheme;
    private readonly bool hasMemory;

    /// <param name="gradient">The layout of ∇u where that is an unknown of its own.</param>
    public Past(Scheme scheme, Domain domain, IFieldLayout u, IFieldLayout flux, IFieldLayout cell, IFieldLayout? gradient)
    {
        static Field[] Levels(IFieldLayout layout, int count) => [.. Enumerable.Range(0, count).Select(_ => new Field(layout))];
        (this.scheme, hasMemory) = (scheme, domain.Traits.HasMemory);
        U = Levels(u, scheme.Levels + 1);
        Gradient = gradient is null ? U : Levels(gradient, 2);
        Flux = Levels(flux, scheme.IsIncremental ? 2 : 1);
        Cell = Levels(cell, scheme.CellLevels == 0 ? 0 : scheme.CellLevels + 1);
        (Integral, Trace) = (new Field(gradient ?? u), new Field(flux));
        (Lead, Upstream) = (new Field(domain.Samples(1)), new Field(domain.Samples(1)));
    }

    public Field[] U { get; }

    /// <summary>The fields whose vector part is ∇u.</summary>
    public Field[] Gradient { get; }

    public Field[] Flux { get; }

    /// <summary>The cell-wise u that the flux half recovers.</summary>
    public Field[] Cell { get; }

    /// <summary>Its vector part is ∫∇u dt, as far as the scheme has summed it.</summary>
    public Field Integral { get; }

    /// <summary>In incremental schemes: u on each cell's faces as the flux half last saw it, in the places of the face unknowns.</summary>
    public Field Trace { get; }

    /// <summary>With <see cref="Upstream"/>, the difference Lead u − Upstream that stands for Δ (u_t + d·∇u / c) in the coming step.</summary>
    public Field Lead { get; }

    public Field Upstream { get; }

    /// <summary>Moves every level one step back, which frees level 0 for the next step.</summary>
    public void Shift(Moment ended)
    {
        if (hasMemory) scheme.Remember(this, ended);
        Rotate(U);
        if (Gradient != U) Rotate(Gradient);
        Rotate(Flux);
        Rotate(Cell);
    }

    private static void Rotate(Field[] levels)
    {
        for (int level = levels.Length - 1; level > 0; level--) (levels[level], levels[level - 1]) = (levels[level - 1], levels[level]);
    }
}
