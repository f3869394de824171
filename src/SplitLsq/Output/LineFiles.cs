using System.Text;
using SplitLsq.Reports;
using SplitLsq.Runs;

namespace SplitLsq.Output;

/// <summary>lines/NAME.csv.</summary>
internal static class LineFiles
{
    private const string FolderName = "lines";

    public static void Write(string run, LineProfile profile)
    {
        int dimension = profile.Samples[0].Point.Length;
        double[] outside = [.. Enumerable.Repeat(double.NaN, 1 + dimension)];
        var rows = profile.Samples.Select(sample =>
            CsvRow.Of([sample.Distance, .. sample.Point, .. sample.Value is { } value ? [value.U, .. value.Flux] : outside]));
        string folder = Directory.CreateDirectory(Path.Combine(run, FolderName)).FullName;
        AtomicFile.Write(Path.Combine(folder, profile.Line.Name + ".csv"),
            Encoding.UTF8.GetBytes(Header(dimension) + string.Concat(rows)));
    }

    /// <summary>Those that a run wrote. Their header tells them from a user's files.</summary>
    public static IEnumerable<string> In(string run) => Directory.Exists(Path.Combine(run, FolderName))
        ? Directory.GetFiles(Path.Combine(run, FolderName), "*.csv").Where(HasHeader)
        : [];

    private static string Header(int dimension) =>
        $"distance,{string.Join(',', "xyz"[..dimension].ToArray())},u,"
        + $"{string.Join(',', "xyz"[..dimension].Select(axis => $"flux_{axis}"))}\n";

    private static bool HasHeader(string path)
    {
        using var file = File.OpenRead(path);
        var start = new byte[Header(3).Length];
        string text = Encoding.UTF8.GetString(start, 0, file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        return Enumerable.Range(1, 3).Any(dimension => text.StartsWith(Header(dimension), StringComparison.Ordinal));
    }
}
