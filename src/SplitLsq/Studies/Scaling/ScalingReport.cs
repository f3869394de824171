using SplitLsq.Reports.Pages;
using SplitLsq.Runs;

namespace SplitLsq.Studies.Scaling;

/// <summary>The times of a scaling study, with the speed-up and efficiency that they give.</summary>
internal static class ScalingReport
{
    private const string Mark = " *";

    public static StudyReport Of(IReadOnlyList<TimedRun> runs, bool weak)
    {
        var repeats = runs.GroupBy(run => run.Grouping).OrderBy(group => group.Key.Ranks).ThenBy(group => group.Key.URanks % group.Key.Ranks).ToList();
        var baseline = new Point([.. repeats[0]], null);
        var points = repeats.ConvertAll(group => new Point([.. group], baseline));

        var table = new Table(
            $"Wall time in seconds ({runs[0].Method})",
            ["Ranks", "Layout", "Cells", "Runs", "Seconds", "Spread", "Speed-up", "Efficiency", .. TimedRun.PartNames],
            points.ConvertAll(Line),
            TextColumns: 2);
        string legend = $"Seconds are the median of the runs, and the spread is their range over that median. Speed-up and efficiency are against the first row{(weak ? ", for each cell" : "")}. "
            + "The last six columns are the set-up, and the time steps in five parts as the mean over the ranks; transfer is between the u and flux groups, and idle is waiting for the other group.";
        Note[] warnings = points.Any(point => point.IsOversubscribed)
            ? [new Note($"{Mark.Trim()} More ranks than cores. These times show the cost of sharing cores, and say nothing about scaling.", IsWarning: true)]
            : [];
        var bars = new StackedBars("Where the time goes", "seconds", TimedRun.PartNames, points.ConvertAll(point => new Bar($"{point.RanksText} {point.Grouping.Name}", point.Parts)));

        int fewest = baseline.Grouping.Ranks;
        return new StudyReport(
            $"{(weak ? "Weak" : "Strong")} scaling: {runs[0].Title}",
            [
                table, new Note(legend), .. warnings,
                Chart(weak ? "Scaled speed-up" : "Speed-up", new Axis("speed-up", IsLog: true), points, point => point.Speedup, ranks => ranks / fewest),
                Chart("Efficiency", new Axis("per cent"), points, point => 100 * point.Efficiency, _ => 100),
                bars,
            ],
            points.ConvertAll(Data));
    }

    private static TableRow Line(Point point) => new(
        [
            point.RanksText, point.Grouping.Name, Figures.Count(point.Cells), Figures.Count(point.Times.Length), Seconds(point.Seconds),
            point.Times.Length > 1 ? Figures.Percent(point.Spread) : "", TableText.Fixed(point.Speedup), Figures.Percent(point.Efficiency), .. point.Parts.Select(Seconds),
        ],
        point.IsOversubscribed);

    private static string Seconds(double seconds) => TableText.Show(seconds, "0.000");

    private static Datum[] Data(Point point) =>
    [
        new("ranks", point.Grouping.Ranks), new("layout", point.Grouping.Layout), new("u_ranks", point.Grouping.URanks),
        new("seconds", point.Seconds), new("speedup", point.Speedup), new("efficiency", point.Efficiency),
        new("cells", point.Cells), new("repeats", point.Times.Length), new("fastest", point.Times[0]), new("slowest", point.Times[^1]), new("spread", point.Spread),
        .. TimedRun.PartNames.Zip(point.Parts, (name, seconds) => new Datum(name, seconds)),
        new("oversubscribed", point.IsOversubscribed),
    ];

    // Where several sizes of the u group were tried, a layout's curve follows the best.
    private static LineChart Chart(string caption, Axis axis, List<Point> points, Func<Point, double> value, Func<double, double> ideal)
    {
        double[] ranks = [.. points.Select(point => (double)point.Grouping.Ranks).Distinct()];
        var curves = points.GroupBy(point => point.Grouping.Layout).Select(layout =>
        {
            var counts = layout.GroupBy(point => (double)point.Grouping.Ranks).ToList();
            return new Series(layout.Key, [.. counts.Select(count => count.Key)], [.. counts.Select(count => count.Max(value))]);
        });
        return new LineChart(caption, new Axis("ranks", IsLog: true), axis, [.. curves, new Series("ideal", ranks, [.. ranks.Select(ideal)], IsReference: true)]);
    }

    /// <summary>The repeats of one grouping.</summary>
    private sealed class Point
    {
        public Point(TimedRun[] repeats, Point? baseline)
        {
            TimedRun[] sorted = [.. repeats.OrderBy(run => run.Seconds)], middle = [sorted[(sorted.Length - 1) / 2], sorted[sorted.Length / 2]];
            (Grouping, Cells, IsOversubscribed) = (sorted[0].Grouping, sorted[0].Cells, sorted.Any(run => run.IsOversubscribed));
            Times = Array.ConvertAll(sorted, run => run.Seconds);
            Seconds = middle.Average(run => run.Seconds);
            Parts = [.. TimedRun.PartNames.Select((_, part) => middle.Average(run => run.Parts[part]))];

            // Cells per second, which serves a mesh that grows as well as one that does not.
            baseline ??= this;
            Speedup = baseline.Seconds / Seconds * ((double)Cells / baseline.Cells);
            Efficiency = Speedup * baseline.Grouping.Ranks / Grouping.Ranks;
        }

        public Grouping Grouping { get; }

        public long Cells { get; }

        public bool IsOversubscribed { get; }

        /// <summary>In rising order.</summary>
        public double[] Times { get; }

        public double Seconds { get; }

        /// <summary>Those of the median run.</summary>
        public double[] Parts { get; }

        public double Speedup { get; }

        public double Efficiency { get; }

        public double Spread => (Times[^1] - Times[0]) / Seconds;

        public string RanksText => Figures.Count(Grouping.Ranks) + (IsOversubscribed ? Mark : "");
    }
}
