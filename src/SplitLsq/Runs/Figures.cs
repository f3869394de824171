using System.Globalization;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Runs;

/// <summary>Numbers as people read them, the same in every culture.</summary>
internal static class Figures
{
    private static readonly string[] ByteUnits = ["MB", "GB", "TB", "PB"];

    public static string Count(double count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Real(double value) => value.ToString("g6", CultureInfo.InvariantCulture);

    public static string Vector(double[] components) => $"({string.Join(", ", components.Select(Real))})";

    public static string Percent(double fraction) => Count(100 * fraction) + " %";

    /// <summary>A percentage with two digits, however small.</summary>
    public static string Share(double fraction) => fraction >= 0.1 ? Percent(fraction) : (100 * fraction).ToString("g2", CultureInfo.InvariantCulture) + " %";

    /// <summary>Such as "20 steps to t = 60".</summary>
    public static string Steps(Timing timing) => timing.IsSteady ? "no time"
        : (timing.Count is int count ? Count(count, "step") : $"steps chosen for an error of {Share(timing.Tolerance)}") + $" to t = {Real(timing.End)}";

    public static string Bytes(double bytes)
    {
        int unit = 0;
        double size = bytes / 1e6;
        for (; size >= 1000 && unit + 1 < ByteUnits.Length; unit++) size /= 1000;
        return size.ToString(size < 10 ? "0.#" : "N0", CultureInfo.InvariantCulture) + " " + ByteUnits[unit];
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => seconds.ToString("0.00", CultureInfo.InvariantCulture) + " s",
        < 100 => Count(seconds) + " s",
        < 6000 => Count(seconds / 60) + " min",
        _ => (seconds / 3600).ToString("0.0", CultureInfo.InvariantCulture) + " h",
    };

    /// <summary>Such as "3,200 triangles in 2D".</summary>
    public static string Cells(MeshSummary mesh)
    {
        string[] shapes = [.. mesh.Shapes.Select(Plural)];
        string list = shapes.Length == 1 ? shapes[0] : $"{string.Join(", ", shapes[..^1])} and {shapes[^1]}";
        return $"{Count(mesh.Cells)} {list} in {mesh.Dimension}D{(mesh.IsCurved ? ", of second order" : "")}";
    }

    /// <summary>Such as "4, split: 1 for u and 3 for the flux".</summary>
    public static string Ranks(RunPlan plan) =>
        plan.Ranks == 1 ? "1" : $"{plan.Ranks}, {plan.LayoutName}" + (plan.IsSplit ? $": {plan.URanks} for u and {plan.FluxRanks} for the flux" : "");

    private static string Plural(CellShape shape) => shape switch
    {
        CellShape.Interval => "intervals",
        CellShape.Triangle => "triangles",
        CellShape.Quadrilateral => "quadrilaterals",
        CellShape.Tetrahedron => "tetrahedra",
        CellShape.Prism => "prisms",
        _ => "hexahedra",
    };
}
