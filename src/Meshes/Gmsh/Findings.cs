using System.Globalization;
using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Words the errors and warnings of one mesh file.</summary>
internal sealed class Findings(string file)
{
    private const int LongestList = 5;

    public List<string> Warnings { get; } = [];

    public static string Number(double value) => value.ToString("g6", CultureInfo.InvariantCulture);

    public static string Point(IEnumerable<double> position) => $"({string.Join(", ", position.Select(Number))})";

    public static string Quoted(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(LongestList).Select(name => $"'{name}'")) + (names.Count > LongestList ? $" and {names.Count - LongestList} more" : "");

    /// <param name="line">0 where there is none to name.</param>
    public InputException Error(string cause, int line = 0) => new(line > 0 ? $"{file}:{line}: {cause}" : $"{file}: {cause}");

    public void Warn(string cause) => Warnings.Add($"{file}: {cause}");
}
