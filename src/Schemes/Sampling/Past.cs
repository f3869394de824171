using SplitLsq.Elements;

namespace SplitLsq.Schemes.Sampling;

/// <summary>How many levels of each field a scheme works with, the newest included.</summary>
internal readonly record struct LevelCounts(int U, int Flux, int Cell);

/// <summary>How a group holds the fields: in a space of its own, or as samples of the other group's mesh.</summary>
/// <param name="Gradient">Where ∇u is an unknown of its own.</param>
internal sealed record FieldLayouts(IFieldLayout U, IFieldLayout Flux, IFieldLayout Cell, IFieldLayout Supply, IFieldLayout? Gradient = null);

/// <summary>
/// The fields that a group knows on its own partition: its own, and copies of the other group's. Level 0 is the newest, and
/// level k lies k steps back. A field takes memory only once it is used.
/// </summary>
internal sealed class Past
{
    private readonly Domain domain;
    private readonly LevelCounts counts;
    private readonly FieldLayouts layouts;

    public Past(Domain domain, LevelCounts counts, FieldLayouts layouts)
    {
        static Field[] Levels(IFieldLayout layout, int count) => [.. Enumerable.Range(0, count).Select(_ => new Field(layout))];
        (this.domain, this.counts, this.layouts) = (domain, counts, layouts);
        U = Levels(layouts.U, counts.U);
        Gradient = layouts.Gradient is null ? U : Levels(layouts.Gradient, 2);
        Flux = Levels(layouts.Flux, counts.Flux);
        Cell = Levels(layouts.Cell, counts.Cell);
        Error = Levels(layouts.U, 2);
        Integral = new Field(layouts.Gradient ?? layouts.U);
        Trace = new Field(layouts.Flux);
        Supply = new Field(layouts.Supply);
        Lead = new Field(domain.Samples(1));
        Upstream = new Field(domain.Samples(1));
        Anchor = new Field(domain.Samples(1));
    }

    public Field[] U { get; }

    /// <summary>The fields whose vector part is ∇u.</summary>
    public Field[] Gradient { get; }

    public Field[] Flux { get; }

    /// <summary>The cell-wise u that the flux half recovers.</summary>
    public Field[] Cell { get; }

    /// <summary>The estimated error of u from time stepping.</summary>
    public Field[] Error { get; }

    /// <summary>Its vector part is ∫∇u dt, as far as the scheme has summed it.</summary>
    public Field Integral { get; }

    /// <summary>In incremental schemes: u on each cell's faces as the flux half last saw it, in the places of the face unknowns.</summary>
    public Field Trace { get; }

    /// <summary>The div σ that balances the newest u in each cell.</summary>
    public Field Supply { get; }

    /// <summary>With <see cref="Upstream"/>, the difference Lead u − Upstream that stands for Δ (u_t + d·∇u / c) in the coming step.</summary>
    public Field Lead { get; }

    public Field Upstream { get; }

    /// <summary>At each quadrature point, the u about which the storage and the source are linearized.</summary>
    public Field Anchor { get; }

    /// <summary>Other fields of the same kind.</summary>
    public Past Blank() => new(domain, counts, layouts);

    /// <summary>Moves every level of u one step back, which frees level 0 for the next step.</summary>
    public void ShiftU()
    {
        Rotate(U);
        if (Gradient != U) Rotate(Gradient);
    }

    /// <summary>Undoes that. The oldest level is lost.</summary>
    public void UnshiftU()
    {
        for (int turn = 1; turn < U.Length; turn++) Rotate(U);
    }

    public void ShiftFlux()
    {
        Rotate(Flux);
        Rotate(Cell);
    }

    private static void Rotate(Field[] levels)
    {
        for (int level = levels.Length - 1; level > 0; level--) (levels[level], levels[level - 1]) = (levels[level - 1], levels[level]);
    }
}
