using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>A path through two points or more, along which u and σ are written.</summary>
internal sealed record OutputLine(string Name, double[][] Points, string Origin);

/// <summary>Reads output.lines.</summary>
internal static class LineReader
{
    public const int MostLines = 100, MostPoints = 100;

    private const int LongestName = 60;

    private static readonly string[] Devices =
        ["CON", "PRN", "AUX", "NUL", .. Enumerable.Range(1, 9).SelectMany(port => new[] { $"COM{port}", $"LPT{port}" })];

    /// <param name="readPoint">Gives null, with the error noted, for what is no point of the mesh's box.</param>
    public static OutputLine[] Read(Setting? table, Func<Setting, double[]?> readPoint)
    {
        var entries = table?.Entries() ?? [];
        if (entries.Length > MostLines) return table!.Refuse<OutputLine[]>($"a case may have {MostLines} lines at most.") ?? [];
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var line in entries)
        {
            if (!IsFileName(line.Name))
            {
                line.Error($"a line's name becomes that of a file, so it takes up to {LongestName} letters, digits, spaces and "
                    + "the signs _ - . ( ), begins with a letter or digit, and is no device of Windows, such as aux.");
            }
            else if (!names.Add(line.Name))
            {
                line.Error($"another line's name differs from {Names.Quote(line.Name)} only in its capitals, so they would share a file.");
            }
        }

        return [.. entries.Select(line => ReadLine(line, readPoint)).OfType<OutputLine>()];
    }

    private static bool IsFileName(string name) => name.Length is > 0 and <= LongestName && char.IsLetterOrDigit(name[0])
        && name.All(c => char.IsLetterOrDigit(c) || " _-.()".Contains(c))
        && !Devices.Contains(name.Split('.')[0].TrimEnd(), StringComparer.OrdinalIgnoreCase);

    private static OutputLine? ReadLine(Setting line, Func<Setting, double[]?> readPoint)
    {
        if (line.Items.Length is < 2 or > MostPoints)
            return line.Expected<OutputLine>($"2 to {MostPoints} points, such as [[0, 0], [1, 0]]");
        double[][] points = [.. line.Items.Select(readPoint).TakeWhile(point => point is not null).OfType<double[]>()];
        if (points.Length < line.Items.Length) return null;
        return points.Any(point => (Triple.From(point) - Triple.From(points[0])).Length > 0)
            ? new OutputLine(line.Name, points, line.Origin)
            : line.Refuse<OutputLine>("its points are all the same. For one point, use output.probes.");
    }
}
