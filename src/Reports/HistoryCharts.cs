using System.Globalization;
using SplitLsq.Reports.Pages;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports;

/// <summary>The report's charts against time, of bounded size however many the steps and the names.</summary>
internal static class HistoryCharts
{
    private const int MostSeries = 10;
    private const int MostPoints = 300;

    public static List<Block> Of(RunReportData data)
    {
        var history = data.History;
        if (history.Count == 0) return [];
        List<Block> blocks = [new Heading("History")];
        if (data.ProbeNames.Count > 0) blocks.Add(Named("u at the probes", "u", data.ProbeNames, (step, i) => step.Probes[i].U));
        if (data.BoundaryNames.Count > 0) blocks.Add(Named("Outflow through the boundaries", "∫ σ·n", data.BoundaryNames, (step, i) => step.Outflow[i]));

        List<Series> balance =
        [
            Thin("stored", history, step => step.Balance.Stored),
            Thin("source", history, step => step.Balance.Source),
            Thin("outflow", history, step => step.Balance.Outflow),
        ];
        if (history[^1].Balance.Convected != 0) balance.Add(Thin("convected", history, step => step.Balance.Convected));
        balance.Add(Thin("imbalance", history, step => step.Balance.Imbalance));
        blocks.Add(Chart($"Balance since the start (imbalance {Html.Figure(history[^1].Balance.Imbalance)})", "integral over space and time", balance));

        Series[] iterations = [Thin("u", history, step => step.UIterations), Thin("σ", history, step => step.FluxIterations)];
        blocks.Add(Chart("Solver iterations", "iterations per step", iterations));
        return blocks;

        LineChart Named(string caption, string quantity, IReadOnlyList<string> names, Func<StepRecord, int, double> value)
        {
            if (names.Count > MostSeries) caption += string.Create(CultureInfo.InvariantCulture, $" (the {MostSeries} largest of {names.Count}; all are in history.csv)");
            var series = Largest(names.Count, history, value).ConvertAll(i => Thin(Html.Clip(names[i], 80), history, step => value(step, i)));
            return Chart(caption, quantity, series);
        }
    }

    /// <summary>Keeps both ends, and the lowest and highest value of each stretch of steps, so that no peak is lost.</summary>
    public static Series Thin(string name, IReadOnlyList<StepRecord> history, Func<StepRecord, double> value)
    {
        List<double> times = [], values = [];
        int stride = history.Count <= MostPoints ? 1 : history.Count / (MostPoints / 2) + 1, last = -1;
        Keep(0);
        for (int first = 0; first < history.Count; first += stride)
        {
            int lowest = first, highest = first;
            for (int i = first + 1; i < Math.Min(first + stride, history.Count); i++)
            {
                if (value(history[i]) < value(history[lowest])) lowest = i;
                if (value(history[i]) > value(history[highest])) highest = i;
            }

            Keep(Math.Min(lowest, highest));
            Keep(Math.Max(lowest, highest));
        }

        Keep(history.Count - 1);
        return new Series(name, [.. times], [.. values]);

        void Keep(int index)
        {
            if (index == last) return;
            times.Add(history[last = index].Time);
            values.Add(value(history[index]));
        }
    }

    private static LineChart Chart(string caption, string quantity, IReadOnlyList<Series> series) => new(caption, new Axis("t"), new Axis(quantity), series);

    private static List<int> Largest(int count, IReadOnlyList<StepRecord> history, Func<StepRecord, int, double> value)
    {
        var all = new List<int>();
        for (int i = 0; i < count; i++) all.Add(i);
        return count <= MostSeries ? all : [.. all.OrderByDescending(i => history.Max(step => Math.Abs(value(step, i)))).Take(MostSeries).Order()];
    }
}
