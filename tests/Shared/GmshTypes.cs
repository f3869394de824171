namespace SplitLsq.Shared;

/// <summary>Element types as the chapter "Node ordering" of Gmsh's manual draws them.</summary>
internal static class GmshTypes
{
    /// <summary>The type's number, and for each node after the corners, the corners that it lies between.</summary>
    public static (int Number, int[][] Middles) Of(int dimension, int corners, bool secondOrder)
    {
        (int first, int second, string middles) = (dimension, corners) switch
        {
            (0, _) => (15, 15, ""),
            (1, _) => (1, 8, "01"),
            (2, 3) => (2, 9, "01 12 20"),
            (2, _) => (3, 10, "01 12 23 30 0123"),
            (_, 4) => (4, 11, "01 12 02 03 23 13"),
            (_, 5) => (7, 14, "01 03 04 12 14 23 24 34 0123"),
            (_, 6) => (6, 13, "01 02 03 12 14 25 34 35 45 0134 0235 1245"),
            _ => (5, 12, "01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567"),
        };
        return secondOrder ? (second, Digits(middles)) : (first, []);
    }

    /// <summary>Reads "01 12" as [[0, 1], [1, 2]].</summary>
    public static int[][] Digits(string words) =>
        [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Select(digit => digit - '0').ToArray())];
}
