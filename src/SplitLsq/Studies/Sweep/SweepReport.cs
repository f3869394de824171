using SplitLsq.Input;
using SplitLsq.Reports.Pages;

namespace SplitLsq.Studies.Sweep;

/// <summary>A row for each run of a sweep, and a chart for each answer.</summary>
internal static class SweepReport
{
    private const int MostCharts = 24;

    public static StudyReport Of(string title, IReadOnlyList<Variation> variations, SweepRun[] runs)
    {
        string[] names = [.. runs.SelectMany(run => run.Answers!).Select(answer => answer.Name).Distinct()];
        string[] shown = Array.FindAll(names, name => !runs.All(run => IsInsulated(run, name)));
        var table = new Table(
            "The answers of each run, as summary.json names them",
            [.. variations.Select(variation => variation.Key).Concat(shown).Select(name => Names.Printable(name)), ""],
            [
                .. runs.Select(run => new TableRow(
                    [
                        .. run.Values.Select(value => Names.Printable(value)),
                        .. shown.Select(name => TableText.Show(Answer(run, name), "G6")),
                        run.Failure is not null ? "failed" : run.Warnings > 0 ? "warned" : "",
                    ],
                    IsMarked: run.Failure is not null || run.Warnings > 0)),
            ],
            TextColumns: variations.Count);
        var failures = runs.Where(run => run.Failure is not null).Select(run => new Note($"{run.Label}: {run.Failure}", IsWarning: true));
        return new StudyReport(
            $"Sweep: {title}",
            [table, .. failures, .. shown.Take(MostCharts).Select(name => Chart(name, variations, runs))],
            [.. runs.Select(run => Row(run, variations, names))]);
    }

    private static double Answer(SweepRun run, string name) =>
        run.Answers!.Where(answer => answer.Name == name).Select(answer => answer.Value).FirstOrDefault(double.NaN);

    // The round-off on an insulated side would crowd out the answers.
    private static bool IsInsulated(SweepRun run, string name)
    {
        var outflows = Array.FindAll(run.Answers!, answer => answer.Name.StartsWith("outflow.", StringComparison.Ordinal));
        return run.Failure is not null
            || outflows.Any(own => own.Name == name && Math.Abs(own.Value) < 1e-7 * outflows.Max(other => Math.Abs(other.Value)));
    }

    private static double? Number(string text) => NumberText.TryParse(text, '.', out double value) ? value : null;

    // A spreadsheet would take a text such as -x for a formula of its own.
    private static object Cell(string text) => Number(text) ?? (object)(text[0] is '=' or '+' or '-' or '@' ? $"\"{text}\"" : text);

    private static Datum[] Row(SweepRun run, IReadOnlyList<Variation> variations, string[] names) =>
    [
        .. variations.Select((variation, i) => new Datum($"vary.{variation.Key}", Cell(run.Values[i]))),
        .. names.Select(name => new Datum(name, Answer(run, name))),
        new("warnings", run.Warnings),
        new("failed", run.Failure is not null),
    ];

    /// <summary>Along the first key whose values are numbers, with a line for each combination of the others.</summary>
    private static LineChart Chart(string name, IReadOnlyList<Variation> variations, SweepRun[] runs)
    {
        int numeric = variations.ToList()
            .FindIndex(variation => variation.Values.Length > 1 && variation.Values.All(v => Number(v) is not null));
        int along = Math.Max(numeric, 0);
        var (key, values) = variations[along];
        double X(string value) => numeric >= 0 ? Number(value)!.Value : Array.IndexOf(values, value) + 1;
        string Others(SweepRun run) =>
            string.Join(", ", variations.Select((variation, i) => $"{variation.Key} = {run.Values[i]}").Where((_, i) => i != along));

        var lines = runs.OrderBy(run => X(run.Values[along])).GroupBy(Others).Select(line => new Series(
            line.Key == "" ? name : line.Key, [.. line.Select(run => X(run.Values[along]))], [.. line.Select(run => Answer(run, name))]));
        var axis = numeric >= 0
            ? new Axis(key, IsLog: values.Min(X) > 0 && values.Max(X) >= 100 * values.Min(X))
            : new Axis($"{key}: {Names.List([.. values.Select((value, i) => $"{i + 1} is {value}")])}");
        return new LineChart(name, axis, new Axis(name), [.. lines]);
    }
}
