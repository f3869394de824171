namespace SplitLsq.Meshes;

/// <summary>Two sets of outer faces, of which one repeats the other. Each is given by its face labels.</summary>
/// <param name="Origin">Where the user wrote it, for messages.</param>
internal sealed record PeriodicSides(string Name, int[] Labels, string OtherName, int[] OtherLabels, string Origin)
{
    public bool Has(int label) => Labels.Contains(label) || OtherLabels.Contains(label);
}
