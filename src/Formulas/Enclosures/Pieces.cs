namespace SplitLsq.Formulas.Enclosures;

/// <summary>Helps to integrate a formula piece by piece, between its cuts.</summary>
internal static class Pieces
{
    /// <summary>The three-point rule on [0, 1].</summary>
    public static (double Place, double Weight)[] Gauss { get; } =
        [(0.5 - Math.Sqrt(0.15), 5.0 / 18), (0.5, 8.0 / 18), (0.5 + Math.Sqrt(0.15), 5.0 / 18)];

    /// <summary>How many of these rising numbers are at most <paramref name="value"/>.</summary>
    public static int CountUpTo(this List<double> rising, double value)
    {
        int found = rising.BinarySearch(value);
        if (found < 0) return ~found;
        while (found < rising.Count && rising[found] == value) found++;
        return found;
    }
}
