using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Reports;
using SplitLsq.Reports.Drawing;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Unit.Reports;

public sealed class ReportFileTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("splitlsq-test-").FullName;
    private readonly AnalyticFields square = new(CellShape.Triangle, [4, 4], [1, 1]);
    private readonly Communicator alone = Communicator.Alone();

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void AResumedSeriesKeepsEarlierFramesEvenWithoutItsListing()
    {
        WriteFrames(firstStep: 0, 0, 2, 4, 6);
        File.Delete(PathOf("fields.pvd"));
        WriteFrames(firstStep: 4, 4, 5);
        Assert.Equal([0, 0.2, 0.4, 0.5], ListedTimes());
        Assert.Equal(8, Directory.GetFiles(PathOf("fields")).Length);
    }

    [Fact]
    public void ANewSeriesRemovesEarlierFramesButNotTheUsersFiles()
    {
        WriteFrames(firstStep: 0, 0, 2, 4);
        File.WriteAllText(PathOf("fields/step-by-step.vtu"), "mine");
        WriteFrames(firstStep: 0, 0);
        Assert.Equal([0.0], ListedTimes());
        Assert.Equal(["step-000000-0.vtu", "step-000000.pvtu", "step-by-step.vtu"], Directory.GetFiles(PathOf("fields")).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void ResumedPicturesEqualThoseOfAnUnbrokenRun()
    {
        byte[]? unbroken = Draw(square, firstStep: 0, 0, 1, 2, 3).ToBytes();
        Draw(square, firstStep: 0, 0, 1, 2, 7).Save();
        Assert.Equal(unbroken, Draw(square, firstStep: 2, 2, 3).ToBytes());
    }

    [Theory]
    [InlineData("changed")]
    [InlineData("emptied")]
    [InlineData("of another mesh")]
    public void ABadSavedFileOnlyLosesTheEarlierFrames(string fault)
    {
        byte[]? lastOnly = Draw(square, firstStep: 0, 3).ToBytes();
        Draw(fault == "of another mesh" ? new AnalyticFields(CellShape.Triangle, [5, 4], [1, 1]) : square, firstStep: 0, 0, 1, 2).Save();
        string path = Assert.Single(Directory.GetFiles(folder));
        byte[] saved = File.ReadAllBytes(path);
        if (fault == "changed") saved[^20] ^= 1;
        File.WriteAllBytes(path, fault == "emptied" ? [] : saved);
        Assert.Equal(lastOnly, Draw(square, firstStep: 2, 3).ToBytes());
    }

    [Fact]
    public void TheReportStaysUnderFiveMegabytesWhenEveryPartIsFull()
    {
        var random = new Random(1);
        double Long() => -1e-100 * random.NextDouble();
        string name = new('"', 10_000);
        string[] names = [.. Enumerable.Repeat(name, 30)];
        Interval[] intervals = [.. Enumerable.Range(0, 5_000).Select(i => new Interval(Activity.SolveU, 1e4 + i / 7.0, 1e4 + (i + 1) / 7.0))];
        var history = Enumerable.Range(1, 5_000).Select(step => new StepRecord(
            step, step / 7e100, [.. names.Select(_ => new PointValue(Long(), [], [], 0))], [.. names.Select(_ => Long())], step, step, new(Long(), Long(), Long(), Long())));
        var data = Describe([.. history], names) with
        {
            Title = name,
            Warnings = names,
            Ranks = [.. Enumerable.Range(0, 1024).Select(rank => new RankTimeline(rank, rank < 200 ? "u" : "σ", intervals))],
        };
        var pictures = Draw(new AnalyticFields(CellShape.Quadrilateral, [250, 250], [1, 1]), firstStep: 0, [.. Enumerable.Range(0, 40)]);
        pictures.Finish();
        RunReport.Write(PathOf("report.html"), data, pictures);

        Assert.InRange(pictures.ToBytes()!.Length, 0.95 * FrameSet.MostBytes, FrameSet.MostBytes);

        // The rest is for the tables, the lines, and the cuts through the greatest u.
        Assert.InRange(new FileInfo(PathOf("report.html")).Length, 3_500_000, 4_250_000);
    }

    [Fact]
    public void ThinningAHistoryKeepsItsEndsAndPeaks()
    {
        var curve = new ThinnedCurve();
        for (int step = 0; step < 100_000; step++) curve.Add(step, step switch { 31_417 => 9, 31_418 => -7, _ => Math.Sin(step) });
        var series = curve.ToSeries("");
        Assert.InRange(series.X.Length, 200, 402);
        Assert.Equal((0, 99_999, -7, 9), (series.X[0], series.X[^1], series.Y.Min(), series.Y.Max()));
        Assert.Equal(series.X.Distinct().Order(), series.X);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void FilesAreTheSameInEveryCulture(string culture)
    {
        var original = CultureInfo.CurrentCulture;
        try
        {
            Assert.Equal(Written(CultureInfo.InvariantCulture), Written(new CultureInfo(culture)));
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }

        string[] Written(CultureInfo current)
        {
            CultureInfo.CurrentCulture = current;
            var data = Describe([new StepRecord(1, 0.125, [new(-1234.5, [], [], 0)], [1e-9], 3, 4, new(0.5, 0.25, 0.125, 0))], ["inlet"]);
            WriteFrames(firstStep: 0, 1, 2);
            WriteFrames(firstStep: 1, 3);
            RunReport.Write(PathOf("report.html"), data, Draw(square, firstStep: 0, 1));
            ChromeTrace.Write(PathOf("trace.json"), data.Ranks);
            return [.. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal).Select(File.ReadAllText)];
        }
    }

    [Fact]
    public void TheTraceHasNamedLanesAndNestedEventsInMicroseconds()
    {
        ChromeTrace.Write(PathOf("trace.json"), Describe([], []).Ranks);
        var events = JsonElement.Parse(File.ReadAllText(PathOf("trace.json"))).GetProperty("traceEvents").EnumerateArray();
        Assert.Equal(
            [
                "M 1 0 process_name u group", "M 1 0 thread_name rank 0", "X 1 0 solve u 500000 250000", "X 1 0 halo 500000 1.5",
                "M 2 1 process_name σ group", "M 2 1 thread_name rank 1", "X 2 1 solve σ 250000 1250000",
            ],
            events.Select(entry => $"{entry.GetProperty("ph")} {entry.GetProperty("pid")} {entry.GetProperty("tid")} {entry.GetProperty("name")} " + (
                entry.TryGetProperty("args", out var arguments)
                    ? arguments.GetProperty("name").GetString()
                    : FormattableString.Invariant($"{entry.GetProperty("ts").GetDouble()} {entry.GetProperty("dur").GetDouble()}"))));
    }

    private static RunReportData Describe(StepRecord[] history, string[] names) => new()
    {
        Title = "A case",
        Answers = [],
        Facts = [],
        Measurements = new(0.5, 1.5, 2.5e-7, null),
        History = Chart(history, names),
        Ranks = [new(0, "u", [new(Activity.Halo, 0.5, 0.5000015), new(Activity.SolveU, 0.5, 0.75)]), new(1, "σ", [new(Activity.SolveFlux, 0.25, 1.5)])],
    };

    private static HistoryCharts Chart(StepRecord[] history, string[] names)
    {
        var charts = new HistoryCharts(names, names, names);
        foreach (var step in history) charts.Add(step with { Regions = [.. step.Outflow.Select(u => new GroupValues(1, u, u, u))] });
        return charts;
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private IEnumerable<double> ListedTimes() => XDocument.Load(PathOf("fields.pvd")).Descendants("DataSet").Select(frame => (double)frame.Attribute("timestep")!);

    private void WriteFrames(int firstStep, params int[] steps)
    {
        var series = new FieldSeries(folder, alone, firstStep);
        foreach (int step in steps) series.Write(square.At(step));
    }

    private Pictures Draw(AnalyticFields fields, int firstStep, params int[] steps)
    {
        var pictures = new Pictures(folder, alone, fields.Summary, firstStep);
        foreach (int step in steps) pictures.Add(fields.At(step));
        return pictures;
    }
}
