using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Results;

/// <summary>u in a region or on a boundary. The extremes are those at its nodes, and a group with no measure has NaN for a mean.</summary>
internal readonly record struct GroupValues(double Measure, double Mean, double Min, double Max)
{
    public const string WholeBody = "all";

    /// <summary>The mesh's regions, and then the whole body, unless one of them has its name.</summary>
    public static string[] RegionNames(MeshSummary mesh)
    {
        string[] names = [.. mesh.Regions.Groups.Select(group => group.Name)];
        return names.Contains(WholeBody) ? names : [.. names, WholeBody];
    }
}
