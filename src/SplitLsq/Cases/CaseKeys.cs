namespace SplitLsq.Cases;

/// <summary>The keys that each table of a case takes, and the words that some keys take.</summary>
internal static class CaseKeys
{
    public static readonly string[] Top = ["title", "parameters", "mesh", "flux_mesh", "equation", "region", "boundary", "data", "time", "elements", "solver", "output"];
    public static readonly string[] Mesh = ["box", "cells", "shape", "diagonal", "file", "scale", "refine"];
    public static readonly string[] Equation = ["capacity", "diffusion", "velocity", "memory", "relaxation", "source", "initial", "exact"];
    public static readonly string[] Boundary = ["value", "flux", "transfer", "ambient"];
    public static readonly string[] Data = ["file", "grid", "box", "of", "along", "column", "decimal"];
    public static readonly string[] Time = ["end", "steps", "step", "scheme", "initial_flux"];
    public static readonly string[] Elements = ["u", "flux", "flux_family", "quadrature", "source_quadrature"];
    public static readonly string[] Solver = ["tolerance", "max_iterations", "preconditioner"];
    public static readonly string[] Output = ["every", "fields", "checkpoint_every", "probes"];

    public static readonly string[] Shapes = ["interval", "triangle", "quadrilateral", "tetrahedron", "hexahedron", "prism"];
    public static readonly string[] FluxFamilies = ["rt", "bdm", "lagrange"];
    public static readonly string[] Diagonals = ["right", "left"];
    public static readonly string[] Preconditioners = ["auto", "multigrid"];
    public static readonly string[] InitialFluxes = ["projected", "interpolated"];
    public static readonly string[] DecimalMarks = [".", ","];

    /// <summary>Sets of keys in a table, of which only one may be used.</summary>
    public static string[][] Alternatives(string table) => table switch
    {
        "mesh" or "flux_mesh" => [["box", "cells", "shape", "diagonal"], ["file"]],
        "boundary" => [["value"], ["flux"], ["transfer", "ambient"]],
        "data" => [["grid", "box"], ["of", "along", "column"]],
        "time" => [["steps"], ["step"]],
        _ => [],
    };

    /// <summary>The keys that cannot stand beside <paramref name="key"/>.</summary>
    public static IEnumerable<string> Rivals(string table, string key) => Alternatives(table).Any(set => set.Contains(key))
        ? Alternatives(table).Where(set => !set.Contains(key)).SelectMany(set => set)
        : [];

    /// <summary>Where a key that was put in the wrong table belongs, or null.</summary>
    public static string? Home(string key) => new (string Name, string[] Keys)[]
    {
        ("at the top of the file", ["title"]), ("in [mesh]", Mesh), ("in [equation]", Equation), ("in [boundary.NAME]", Boundary),
        ("in [time]", Time), ("in [elements]", Elements), ("in [solver]", Solver), ("in [output]", Output), ("in [data.NAME]", Data),
    }.FirstOrDefault(table => table.Keys.Contains(key)).Name;
}
