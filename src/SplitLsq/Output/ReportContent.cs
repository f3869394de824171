using SplitLsq.Meshes;
using SplitLsq.Reports;
using SplitLsq.Reports.Pages;
using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Output;

/// <summary>Puts a run into the terms of report.html.</summary>
internal static class ReportContent
{
    private const int MostLines = 6;

    public static RunReportData Of(RunSummary summary, HistoryCharts history, RankTimeline[] timelines, byte[]? meshPicture)
    {
        var (plan, units) = (summary.Plan, UnitLabels.Of(summary.Plan));
        string stopped = $"The run stopped{When(summary)} (step {Figures.Count(summary.Last.Step)}), before its end time.";
        return new RunReportData
        {
            Title = plan.Case.Title,
            Warnings = summary.Finished ? summary.Warnings : [stopped, .. summary.Warnings],
            Answers = [AnswerTables.Answers(summary), AnswerTables.Trust(summary)],
            Refinement = [.. GoalOutput.Blocks(summary, meshPicture)],
            Lines = [.. LineCharts(summary.Lines, units, plan.Problem)],
            History = plan.Problem.Time.IsSteady ? null : history,
            IsAxisymmetric = plan.Problem.IsAxisymmetric,
            Only = plan.Problem.Only,
            IsSolid = plan.Problem.Dimension == 3,
            Problem = [.. ProblemTables.Of(plan.Case.Inputs)],
            CellLabels = NamesOfLabels(plan.Mesh.Summary.Regions),
            FaceLabels = plan.Problem.Dimension > 1 ? NamesOfLabels(plan.Mesh.Summary.Boundaries) : [],
            Labels = new AxisLabels(AxisLabels.With("u", units.U), AxisLabels.With("∫ σ·n", units.Outflow), units.Length, units.Time),
            Facts =
            [
                new("Scheme", plan.Problem.Scheme),
                new("Mesh", Figures.Cells(plan.Mesh.Summary) + (plan.Problem.IsAxisymmetric ? ", revolved" : "")),
                new("Elements", $"Lagrange degree {plan.Problem.Degree}, {plan.Problem.FluxName()}"),
                new("Unknowns of u", Figures.Count(summary.UUnknowns)),
                new("Unknowns of σ", Figures.Count(summary.FluxUnknowns)),
                plan.Problem.Time.IsSteady
                    ? new("Iterations of u and σ", $"{summary.UIterations.Max} and {summary.FluxIterations.Max}")
                    : new("Steps", Figures.Count(summary.Last.Step)),
                new("Ranks", Figures.Ranks(plan)),
                new("Wall time", Figures.Duration(summary.TotalSeconds)),
            ],
            Measurements = summary.Measurements,
            GroupSizes = (plan.URanks, plan.FluxRanks),
            Ranks = timelines,
        };
    }

    /// <summary>Such as " at t = 60 s"; empty for a steady run.</summary>
    public static string When(RunSummary summary) =>
        summary.Plan.Problem.Time.IsSteady ? "" : $" at t = {UnitLabels.Show(summary.Last.Time, UnitLabels.Of(summary.Plan).Time)}";

    private static string[] NamesOfLabels(GroupTable table) =>
        [.. table.Labels.Skip(1).Select(groups => string.Join(" and ", groups.Select(group => table.Groups[group].Name)))];

    private static IEnumerable<Block> LineCharts(IReadOnlyList<LineProfile> profiles, UnitLabels units, Problem problem)
    {
        foreach (var (line, samples) in profiles.Take(MostLines))
        {
            var along = new Axis(AxisLabels.With($"distance from {Figures.Vector(line.Points[0])}", units.Length));
            double[] distances = Array.ConvertAll(samples, sample => sample.Distance);
            Series Curve(string name, Func<PointValue, double> part) =>
                new(name, distances, Array.ConvertAll(samples, sample => sample.Value is { } value ? part(value) : double.NaN));

            Series[] flux = [.. Enumerable.Range(0, line.Points[0].Length).Select(axis => Curve($"σ {"xyz"[axis]}", at => at.Flux[axis]))];
            if (problem.SolvesU) yield return new LineChart($"u along {line.Name}", along, new Axis(AxisLabels.With("u", units.U)), [Curve("u", at => at.U)]);
            if (problem.SolvesFlux) yield return new LineChart($"Flux along {line.Name}", along, new Axis(AxisLabels.With("σ", units.Flux)), flux);
        }

        if (profiles.Count > MostLines) yield return new Note("The other lines are in the folder lines.");
    }
}
