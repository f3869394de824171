using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stages;

namespace SplitLsq.Schemes.Stepping;

/// <summary>Lists all that a scheme remembers, for checkpoints. The names, and the order of each cell's unknowns, are part of their format.</summary>
internal static class RememberedFields
{
    public static IReadOnlyList<StateField> Save(Sides sides) => [.. List(sides).Select(entry => entry.Describe(entry.Space?.ByCell(entry.Field!.Numbers) ?? []))];

    /// <summary>Has <paramref name="fill"/> write into empty fields, and takes them in.</summary>
    public static void Restore(Sides sides, Action<IReadOnlyList<StateField>> fill)
    {
        Entry[] entries = [.. List(sides)];
        var stored = Array.ConvertAll(entries, entry => entry.Describe(new double[(entry.Side?.Domain.Mesh.CellCount ?? 0) * entry.Width]));
        fill(stored);
        for (int i = 0; i < entries.Length; i++) entries[i].Space?.FromCells(stored[i].Values, entries[i].Field!.Numbers);
    }

    private static IEnumerable<Entry> List(Sides sides)
    {
        (var u, var flux, var scheme) = (sides.U, sides.Flux, sides.Scheme);
        Entry Of(string name, Side? side, Space? space, Field? field) => new(name, side, space, field, (int)sides.World.Max(space?.Stride ?? 0));

        for (int level = 0; level <= scheme.Levels; level++) yield return Of($"u{level}", u, sides.USpace, u?.Past.U[level]);
        for (int level = scheme.Levels + 1; level <= scheme.Order; level++)
            yield return Of($"u{level}", u, sides.USpace, u?.Past.U[level]) with { IsOptional = true };
        for (int level = 0; level < (scheme.IsImplicit ? 2 : 1); level++)
            yield return Of($"error{level}", u, sides.USpace, u?.Past.Error[level]) with { IsOptional = true };
        if (sides.SolvesForGradient) yield return Of("gradient", u, sides.GradientSpace, u?.Past.Gradient[0]);
        if (sides.Traits.HasMemory) yield return Of("memory", u, sides.GradientSpace, u?.Past.Integral);
        for (int level = 0; level <= (scheme.UReadsFlux ? 1 : 0); level++) yield return Of($"flux{level}", flux, flux?.Domain.FluxSpace, flux?.Past.Flux[level]);
        for (int level = 0; level < scheme.CellLevels; level++) yield return Of($"u_cell{level}", flux, flux?.Domain.CellSpace, flux?.Past.Cell[level]);
        if (scheme.IsIncremental) yield return Of("trace", flux, flux?.Domain.FluxSpace, flux?.Past.Trace);
    }

    private sealed record Entry(string Name, Side? Side, Space? Space, Field? Field, int Width)
    {
        public bool IsOptional { get; init; }

        public StateField Describe(double[] values) => new(Name, Width, Side?.Domain.Part.CellIds ?? [], values, IsOptional);
    }
}
