using SplitLsq.Formulas.Data;

namespace SplitLsq.Cases;

/// <summary>The keys that each table of a case takes, and the words that some keys take.</summary>
internal static class CaseKeys
{
    public static readonly string[] Top = ["title", "parameters", "mesh", "flux_mesh", "equation", "region", "boundary", "data",
        "time", "elements", "solver", "output", "units", "point", "flow", "goal", "contact"];
    public static readonly string[] Mesh = ["box", "cells", "shape", "diagonal", "file", "size", "order", "scale", "refine",
        "axisymmetric"];
    public static readonly string[] Equation = ["capacity", "diffusion", "velocity", "memory", "relaxation", "source", "initial",
        "exact", "where", "conductivity", "density", "specific_heat", "angle", "axes", "power", "latent_heat", "melting"];
    public static readonly string[] Boundary = ["value", "flux", "transfer", "ambient", "where", "temperature", "emissivity", "power",
        "periodic", "jump"];
    public static readonly string[] Contact = ["conductance", "resistance"];
    public static readonly string[] Data = ["file", "grid", "box", "of", "along", "column", "decimal", "field", "component", "step",
        "sheet", "dates", "start"];
    public static readonly string[] Point = ["at", "power"];
    public static readonly string[] Flow = ["case", "factor", "dispersivity", "inflow"];
    public static readonly string[] Goal = ["outflow", "mean", "probe", "tolerance", "max_cells"];
    public static readonly string[] Units = ["u", "length", "time", "power"];
    public static readonly string[] Time = ["end", "steps", "step", "scheme", "initial_flux", "tolerance", "max_step", "bounded"];
    public static readonly string[] Elements = ["u", "flux", "flux_family", "quadrature", "source_quadrature"];
    public static readonly string[] Solver = ["tolerance", "max_iterations", "preconditioner"];
    public static readonly string[] Output = ["every", "fields", "checkpoint_every", "times", "probes", "lines"];

    public static readonly string[] Shapes = ["interval", "triangle", "quadrilateral", "tetrahedron", "hexahedron", "prism"];
    public static readonly string[] FluxFamilies = ["rt", "bdm", "lagrange"];
    public static readonly string[] Diagonals = ["right", "left"];
    public static readonly string[] Preconditioners = ["auto", "multigrid"];
    public static readonly string[] InitialFluxes = ["projected", "interpolated"];
    public static readonly string[] DateOrders = [.. TimeAxis.OrderWords];
    public static readonly string[] DecimalMarks = [".", ","];

    private static readonly string[][][] MaterialAlternatives =
        [[["diffusion"], ["conductivity"]], [["capacity"], ["density", "specific_heat"]], [["angle"], ["axes"]]];

    /// <summary>Sets of keys in a table, of which only one may be used.</summary>
    public static string[][] Alternatives(string table) => table switch
    {
        "mesh" or "flux_mesh" => [["box", "cells", "shape", "diagonal"], ["file", "size", "order"]],
        "boundary" => [["value"], ["temperature"], ["flux", "transfer", "ambient", "emissivity", "power"], ["periodic", "jump"]],
        "contact" => [["conductance"], ["resistance"]],
        "data" => [["grid", "box"], ["of", "along", "column", "sheet", "dates", "start"], ["field", "component", "step"]],
        "goal" => [["outflow"], ["mean"], ["probe"]],
        "time" => [["steps"], ["step"]],
        _ => [],
    };

    /// <summary>The keys that cannot stand beside <paramref name="key"/>.</summary>
    public static IEnumerable<string> Rivals(string table, string key) =>
        (table is "equation" or "region" ? MaterialAlternatives : [Alternatives(table)])
        .Where(sets => sets.Any(set => set.Contains(key)))
        .SelectMany(sets => sets.Where(set => !set.Contains(key)).SelectMany(set => set));

    /// <summary>The keys that an override of <paramref name="key"/> drops. One law of a boundary replaces another.</summary>
    public static IEnumerable<string> Displaced(string table, string key) => Rivals(table, key).Concat((table, key) switch
    {
        ("boundary", "flux") => ["transfer", "ambient", "emissivity"],
        ("boundary", "transfer" or "ambient") => ["flux"],
        _ => [],
    });

    /// <summary>Where a key that was put in the wrong table belongs, or null.</summary>
    public static string? Home(string key) => new (string Name, string[] Keys)[]
    {
        ("at the top of the file", ["title"]), ("in [mesh]", Mesh), ("in [equation]", Equation), ("in [boundary.NAME]", Boundary),
        ("in [time], [solver] or [goal]", ["tolerance"]), ("in [time]", Time), ("in [elements]", Elements), ("in [solver]", Solver),
        ("in [output]", Output), ("in [data.NAME]", Data), ("in [contact.NAME]", Contact), ("in [goal]", Goal),
    }.FirstOrDefault(table => table.Keys.Contains(key)).Name;
}
