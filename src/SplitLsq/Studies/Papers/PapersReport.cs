using SplitLsq.Input;
using SplitLsq.Reports.Pages;
using SplitLsq.Runs;

namespace SplitLsq.Studies.Papers;

/// <summary>The published numbers beside ours, table by table.</summary>
internal static class PapersReport
{
    public static StudyReport Of(IReadOnlyList<Comparison> comparisons, string[] changes)
    {
        var blocks = new List<Block>();
        if (changes.Length > 0) blocks.Add(new Note($"The cases were changed: {Names.List(changes)}.", IsWarning: true));
        foreach (var numbers in comparisons.GroupBy(comparison => comparison.Table))
        {
            var table = numbers.Key;
            blocks.AddRange([new Heading(table.Title), new Note($"The case is {table.CaseFile}. {table.Explanation}"), .. Charts([.. numbers])]);
            blocks.Add(new Table(table.Norms.Description, ["Case", "Quantity", "Printed", "Computed", "Difference", "Must be within", "Result"], [.. numbers.Select(Line)], TextColumns: 2));
        }

        int misses = comparisons.Count(comparison => !comparison.Agrees), recomputed = comparisons.Count(comparison => comparison.Number.Recomputed is not null);
        string verdict = misses > 0
            ? $"{misses} of the {comparisons.Count} numbers {(misses == 1 ? "misses its bound" : "miss their bounds")}."
            : $"All {comparisons.Count} numbers are within their bounds: {comparisons.Count - recomputed} of the printed values, and {recomputed} of independently recomputed ones.";
        blocks.AddRange([new Heading("Result"), new Note(verdict, IsWarning: misses > 0)]);
        return new StudyReport("The papers' tables, recomputed", blocks, [.. comparisons.Select(Data)]) { Fault = misses > 0 ? verdict : null };
    }

    private static TableRow Line(Comparison comparison)
    {
        var (_, row, quantity, number, computed) = comparison;
        return new TableRow(
            [
                row.Name, quantity, TableText.Show(number.Printed, "0.00##e+00"), TableText.Show(computed, "0.0000e+00"),
                TableText.Show(100 * (computed / number.Printed - 1), "+0.00;-0.00;0.00") + " %",
                $"{Figures.Real(100 * number.Tolerance)} % of {(number.Recomputed is { } value ? TableText.Show(value, "0.000#e+00") : "print")}",
                comparison.Agrees ? "ok" : "MISS",
            ],
            IsMarked: !comparison.Agrees);
    }

    private static Datum[] Data(Comparison comparison) =>
    [
        new("paper", comparison.Table.Paper), new("table", comparison.Table.Number), new("case", comparison.Row.Name), new("quantity", comparison.Quantity),
        new("printed", comparison.Number.Printed), new("computed", comparison.Computed),
        new("reference", comparison.Number.Reference), new("tolerance", comparison.Number.Tolerance), new("agrees", comparison.Agrees),
    ];

    // A table that varies the diffusion has too many curves for one chart, and gets one for each quantity.
    // The schemes are of first order in time, but at a large diffusion the second-order error in space leads.
    private static IEnumerable<LineChart> Charts(Comparison[] numbers) => numbers[0].Row.D is null
        ? [Chart("Errors", numbers.GroupBy(number => number.Quantity), 1)]
        : numbers.GroupBy(number => number.Quantity).Select(quantity => Chart(quantity.Key, quantity.GroupBy(number => number.Row.Parameters[0]), 1, 2));

    private static LineChart Chart(string caption, IEnumerable<IGrouping<string, Comparison>> curves, params int[] orders)
    {
        static Series Curve(string name, IEnumerable<Comparison> points, Func<Comparison, double> value) => new(name, [.. points.Select(point => (double)point.Row.N)], [.. points.Select(value)]);

        return new LineChart(
            caption,
            new Axis("N", IsLog: true),
            new Axis("error", IsLog: true),
            [
                .. curves.Select(curve => Curve(curve.Key, curve, point => point.Computed)),
                .. curves.Select(curve => Curve($"{curve.Key}, printed", curve, point => point.Number.Printed) with { IsReference = true }),
            ])
        {
            Slopes = [.. orders.Select(order => new Slope($"order {order}", -order))],
        };
    }
}
