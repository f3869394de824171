using SplitLsq.Input;
using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cli.Display;

/// <summary>The lines that say what a run is about to do.</summary>
internal static class PlanText
{
    public static void Write(TextWriter writer, RunPlan plan)
    {
        var problem = plan.Problem;
        writer.WriteRow("Case", new string(Array.ConvertAll(plan.Case.Title.ToCharArray(), c => char.IsControl(c) ? ' ' : c)));
        writer.WriteRow("Mesh", Figures.Cells(plan.Mesh.Summary));
        if (plan.FluxMesh is not null) writer.WriteRow("Flux mesh", Figures.Cells(plan.FluxMesh.Summary));
        foreach (var data in plan.Case.Data.Where(data => data.Notes.Count > 0))
            writer.WriteRow("Data", $"{data.Name}: {string.Join("; ", data.Notes)}");
        if (problem.Joints.ContactNames.Count > 0) writer.WriteRow("Contacts", string.Join(", ", problem.Joints.ContactNames));
        foreach (var period in problem.Joints.Periods)
            writer.WriteRow("Periodic", $"{period.Sides.Name} repeats {period.Sides.OtherName}{(period.HasJump ? ", with a jump" : "")}");
        string reason = problem.IsFluxIndexRaised ? " (chosen for the warped cells)" : "";
        writer.WriteRow("Elements", $"Lagrange degree {problem.Degree}, {problem.FluxName()}{reason}");
        writer.WriteRow("Scheme", $"{problem.Scheme}, {Figures.Steps(problem.Time)}");
        if (plan.Case.Output.Lines is [_, ..] lines) writer.WriteRow("Lines", string.Join(", ", lines.Select(line => line.Name)));
        if (problem.Goal is { } goal) writer.WriteRow("Goal", Describe(goal));
        writer.WriteRow("Ranks", Figures.Ranks(plan));
    }

    private static string Describe(Goal goal)
    {
        string title = (goal with { Name = Names.Printable(goal.Name) }).Title;
        if (goal.Tolerance is not double tolerance) return $"{title}, on the mesh as it is";
        string limit = goal.MaxCells is long cells ? $"to at most {Figures.Count(cells, "cell")}" : "as far as the memory allows";
        return $"{title}, to ± {Figures.Share(tolerance)}, refining {limit}";
    }
}
