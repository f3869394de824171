using System.Globalization;
using SplitLsq.Reports.Pages;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports;

/// <summary>The report's charts against time. They take in step after step, and their size does not grow with the steps.</summary>
internal sealed class HistoryCharts(string[] probes, string[] boundaries, string[] regions)
{
    private const int MostSeries = 10;

    private readonly ThinnedCurve[] atProbes = Curves(probes.Length), outflows = Curves(boundaries.Length), means = Curves(regions.Length);
    private readonly ThinnedCurve highest = new(), lowest = new(), uIterations = new(), fluxIterations = new();
    private readonly ThinnedCurve stored = new(), source = new(), outflow = new(), convected = new(), imbalance = new();

    /// <summary>Step 0 has no flux yet, and took no iterations.</summary>
    public void Add(StepRecord step)
    {
        double time = step.Time, min = double.PositiveInfinity, max = double.NegativeInfinity;
        for (int i = 0; i < atProbes.Length; i++) atProbes[i].Add(time, step.Probes[i].U);
        for (int i = 0; i < means.Length; i++)
        {
            means[i].Add(time, step.Regions[i].Mean);
            (min, max) = (double.MinNumber(min, step.Regions[i].Min), double.MaxNumber(max, step.Regions[i].Max));
        }

        lowest.Add(time, min);
        highest.Add(time, max);
        stored.Add(time, step.Balance.Stored);
        source.Add(time, step.Balance.Source);
        outflow.Add(time, step.Balance.Outflow);
        convected.Add(time, step.Balance.Convected);
        imbalance.Add(time, step.Balance.Imbalance);
        if (step.Step == 0) return;
        for (int i = 0; i < outflows.Length; i++) outflows[i].Add(time, step.Outflow[i]);
        uIterations.Add(time, step.UIterations);
        fluxIterations.Add(time, step.FluxIterations);
    }

    public List<Block> OfAnswers(AxisLabels labels, SolvedHalf? only)
    {
        Series[] ends = [highest.ToSeries("greatest") with { IsReference = true }, lowest.ToSeries("least") with { IsReference = true }];
        var ofRegions = Named("Mean u in the regions, and its extremes", labels.U, regions, means);
        List<Block> blocks = [new Heading("History")];
        if (only != SolvedHalf.Flux) blocks.Add(ofRegions with { Series = [.. ofRegions.Series, .. ends] });
        if (only != SolvedHalf.Flux && probes.Length > 0) blocks.Add(Named("u at the probes", labels.U, probes, atProbes));
        if (only != SolvedHalf.U && boundaries.Length > 0) blocks.Add(Named("Outflow through the boundaries", labels.Outflow, boundaries, outflows));
        if (only is not null) return blocks;

        List<Series> balance = [stored.ToSeries("stored"), source.ToSeries("source"), outflow.ToSeries("outflow")];
        if (convected.Peak > 0) balance.Add(convected.ToSeries("convected"));
        balance.Add(imbalance.ToSeries("imbalance"));
        blocks.Add(new LineChart("Balance since the start", new Axis(labels.Time), new Axis("integral over space and time"), balance));
        return blocks;

        LineChart Named(string caption, string quantity, string[] names, ThinnedCurve[] curves)
        {
            if (names.Length > MostSeries)
                caption += string.Create(CultureInfo.InvariantCulture, $" (the {MostSeries} largest of {names.Length}; see history.csv)");
            var largest = Enumerable.Range(0, names.Length).OrderByDescending(i => curves[i].Peak).Take(MostSeries).Order();
            Series[] series = [.. largest.Select(i => curves[i].ToSeries(Html.Clip(names[i], 80)))];
            return new LineChart(caption, new Axis(labels.Time), new Axis(quantity), series);
        }
    }

    public LineChart OfIterations(AxisLabels labels) => new(
        "Solver iterations", new Axis(labels.Time), new Axis("most in one solve"),
            [uIterations.ToSeries("u"), fluxIterations.ToSeries("σ")]);

    private static ThinnedCurve[] Curves(int count) => [.. Enumerable.Range(0, count).Select(_ => new ThinnedCurve())];
}
