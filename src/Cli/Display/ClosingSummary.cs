using System.Globalization;
using SplitLsq.Input;
using SplitLsq.Output;
using SplitLsq.Reports;
using SplitLsq.Runs;

namespace SplitLsq.Cli.Display;

/// <summary>What a run found, where its time went, and what to open next.</summary>
internal static class ClosingSummary
{
    private const int MostListed = 8;

    public static void Print(RunSummary summary, string folder)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        var last = summary.Last;
        string ofAll = summary.Plan.Problem.Time.Count is int steps ? $" of {steps}" : "";
        string reached = $"t = {UnitLabels.Show(last.Time, UnitLabels.Of(summary.Plan).Time)}";
        output.WriteLine(summary.Plan.Problem.Time.IsSteady ? $"Solved the steady state in {Figures.Duration(summary.TotalSeconds)}."
            : summary.Finished ? $"Reached {reached} in {Figures.Count(last.Step, "step")} and {Figures.Duration(summary.TotalSeconds)}."
            : summary.Plan.Refines ? $"Stopped at {reached} on the first mesh, so the goal has no value."
            : $"Stopped at {reached}, after step {last.Step}{ofAll}, with a checkpoint. Add --resume to go on.");
        PrintResults(output, summary);
        if (last.Step > summary.FirstStep) PrintCosts(output, summary);
        if (summary.Goal is { } goal) PrintGoal(output, summary.Plan, goal, folder);

        string fields = summary.Plan.Case.Output.Fields ? $", or {Path.Combine(folder, FieldSeries.FileName)} in ParaView" : "";
        output.WriteLine($"Open {Path.Combine(folder, RunFiles.ReportName)} in a browser{fields}.");

        // In one piece: mpiexec aborts if it has more to pass on to a reader that has left, as head does.
        Terminal.Out.Write(output.ToString());
    }

    private static void PrintResults(TextWriter output, RunSummary summary)
    {
        var (plan, last, range, measured) = (summary.Plan, summary.Last, summary.Range, summary.Measurements);
        var units = UnitLabels.Of(plan);
        bool isSteady = plan.Problem.Time.IsSteady;
        string U(double value) => UnitLabels.Show(value, units.U);
        string Extreme(double now, double[] place, double ever) =>
            $"{U(now)} at {units.Place(place)}" + (isSteady || ever == now ? "" : $"; over the whole run {U(ever)}");

        string Known(string ofU, string ofFlux) => !plan.Problem.SolvesFlux ? $"u {ofU}" : plan.Problem.SolvesU ? $"u {ofU}, flux {ofFlux}" : $"flux {ofFlux}";

        if (plan.Problem.SolvesU)
        {
            output.WriteRow("Greatest u", Extreme(range.Now.High, range.HighAt, range.Ever.High));
            output.WriteRow("Least u", Extreme(range.Now.Low, range.LowAt, range.Ever.Low));
            List(output, "Mean u", plan.RegionNames, i => U(last.Regions[i].Mean));
        }

        if (plan.Problem.SolvesFlux) List(output, "Outflow", plan.BoundaryNames, i => UnitLabels.Show(last.Outflow[i], units.Outflow));
        List(output, "Probe", plan.ProbeNames, i => Known(U(last.Probes[i].U), $"{Figures.Vector(last.Probes[i].Flux)} {units.Flux}".TrimEnd()));
        string inTime = isSteady || !plan.Problem.SolvesU ? "" : $", in time {UnitLabels.Share(summary.Totals.Progress.TimeError)} of the range of u";
        output.WriteRow("Errors", plan.Problem.Only is not null
            ? $"in space not known with --only{inTime}"
            : $"in space {UnitLabels.Share(measured.EstimateShare)} of the flux{inTime}; imbalance {UnitLabels.Share(summary.Totals.ImbalanceShare)}");
        if (measured.Errors is { } errors) output.WriteRow("L2 errors", Known(Figures.Real(errors.UL2), Figures.Real(errors.FluxL2)));
    }

    private static void PrintGoal(TextWriter output, RunPlan plan, GoalResult goal, string folder)
    {
        string mesh = $"{Figures.Cells(plan.Mesh.Summary)}, after {Figures.Count(goal.Rounds.Count, "round")}";
        if (plan.Refines) output.WriteRow("Last mesh", $"{mesh}: {Path.Combine(folder, DrawnMeshes.RefinedName)}");
        var text = new GoalText(goal.Last);
        string title = (goal.Goal with { Name = Names.Printable(goal.Goal.Name) }).Title;
        output.WriteLine($"{title}: {$"{text.Value} {GoalText.UnitOf(plan)}".TrimEnd()}, {text.Interval(goal.WhyAnEstimate)}");
    }

    private static void PrintCosts(TextWriter output, RunSummary summary)
    {
        string counted = summary.Plan.Problem.Time.IsSteady ? "iterations" : "mean iterations";
        string Cost(double busy, double idle, IterationCount iterations) =>
            $"{Figures.Duration(busy)} busy{(summary.Plan.IsSplit ? $", {Figures.Duration(idle)} idle" : "")}, "
            + $"{counted} {iterations.Mean:0.#}";

        if (summary.Plan.Problem.SolvesU) output.WriteRow("Solve u", Cost(summary.UGroup.U, summary.UGroup.Idle, summary.UIterations));
        if (summary.Plan.Problem.SolvesFlux) output.WriteRow("Solve flux", Cost(summary.FluxGroup.Flux, summary.FluxGroup.Idle, summary.FluxIterations));
        if (summary.Advice is { } advice) output.WriteLine(advice);
        if (summary.Cluster.IsOversubscribed)
            output.WriteLine($"{summary.Plan.Ranks} ranks shared {Figures.Count(summary.Cluster.Cores, "core")}; one rank for each core would be faster.");
    }

    private static void List(TextWriter output, string label, string[] names, Func<int, string> value)
    {
        for (int i = 0; i < Math.Min(names.Length, MostListed); i++) output.WriteRow(label, $"{Names.Printable(names[i])}: {value(i)}");
        if (names.Length > MostListed) output.WriteRow(label, $"and {names.Length - MostListed} more in {SummaryFile.Name}");
    }
}
