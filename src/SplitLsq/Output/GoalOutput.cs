using System.Text.Json;
using SplitLsq.Reports;
using SplitLsq.Reports.Pages;
using SplitLsq.Runs;

namespace SplitLsq.Output;

/// <summary>The goal in summary.json and in the report.</summary>
internal static class GoalOutput
{
    // The first intervals can be so wide that they would flatten all the others.
    private const double WidestShown = 300;

    public static void WriteJson(Utf8JsonWriter json, GoalResult goal)
    {
        json.WriteStartObject("goal");
        json.WriteString("title", goal.Goal.Title);
        WriteInterval(goal.Last);
        json.WriteBoolean("guaranteed", goal.IsGuaranteed);
        if (goal.WhyAnEstimate is { } reason) json.WriteString("reason", reason);
        if (goal.Goal.Tolerance is double tolerance) json.WriteReal("tolerance", tolerance);
        json.WriteBoolean("met", goal.IsMet);
        json.WriteObjects("rounds", goal.Rounds, round =>
        {
            json.WriteNumber("cells", round.Cells);
            WriteInterval(round);
            json.WriteReal("seconds", round.Seconds);
        });
        json.WriteEndObject();

        void WriteInterval(GoalRound round)
        {
            json.WriteReal("value", round.Value);
            json.WriteReal("lower", round.Lower);
            json.WriteReal("upper", round.Upper);
        }
    }

    /// <summary>For the table of answers.</summary>
    public static TableRow Row(RunPlan plan, GoalResult goal)
    {
        var text = new GoalText(goal.Last);
        string title = (goal.Goal with { Name = Html.Clip(goal.Goal.Name, 80) }).Title;
        return new([$"Goal: {title}", text.Value, GoalText.UnitOf(plan), text.Interval(goal.WhyAnEstimate)], IsMarked: true);
    }

    /// <param name="meshPicture">A PNG file.</param>
    public static IEnumerable<Block> Blocks(RunSummary summary, byte[]? meshPicture)
    {
        if (summary.Goal is not { } goal || meshPicture is null) yield break;
        var mesh = summary.Plan.Mesh.Summary;
        yield return new Heading("Refining to the goal");
        if (goal.Rounds.Count > 1)
        {
            string unit = GoalText.UnitOf(summary.Plan);
            yield return Ends(goal, unit);
            yield return Widths(goal, unit);
        }

        string caption = $"{(mesh.Dimension == 3 ? "The surface of the" : "The")} last mesh: {Figures.Cells(mesh)}";
        yield return new Image(caption, meshPicture, $"It is in {DrawnMeshes.RefinedName}, which another case can name as its mesh.file.");
    }

    private static Series Curve(string name, IEnumerable<GoalRound> rounds, Func<GoalRound, double> value) =>
        new(name, [.. rounds.Select(round => (double)round.Cells)], [.. rounds.Select(value)]);

    private static LineChart Ends(GoalResult goal, string unit)
    {
        int hidden = goal.Rounds.SkipLast(3).TakeWhile(round => round.HalfWidth > WidestShown * goal.Last.HalfWidth).Count();
        GoalRound[] shown = [.. goal.Rounds.Skip(hidden)];
        string caption = (goal.IsGuaranteed ? "The interval that holds the goal" : "The estimated interval")
            + (hidden > 0 ? $", from round {hidden + 1} on" : "");
        return new LineChart(
            caption,
            new Axis("cells", IsLog: true),
            new Axis(AxisLabels.With("goal", unit)),
            [Curve("upper end", shown, round => round.Upper), Curve("value", shown, round => round.Value), Curve("lower end", shown, round => round.Lower)]);
    }

    private static LineChart Widths(GoalResult goal, string unit)
    {
        List<Series> curves = [Curve("half-width", goal.Rounds, round => round.HalfWidth)];
        double allowed = goal.Goal.Tolerance!.Value * Math.Abs(goal.Last.Value);
        if (goal.Last.Lower * goal.Last.Upper > 0)
            curves.Add(Curve("tolerance", [goal.Rounds[0], goal.Last], _ => allowed) with { IsReference = true });
        return new LineChart("How it closed", new Axis("cells", IsLog: true), new Axis(AxisLabels.With("half-width", unit), IsLog: true), curves);
    }
}
