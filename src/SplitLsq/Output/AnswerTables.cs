using SplitLsq.Reports.Pages;
using SplitLsq.Runs;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Output;

/// <summary>What the report opens with: the answers, and how far to trust them.</summary>
internal static class AnswerTables
{
    private const int MostOfAKind = 20;

    public static Table Answers(RunSummary summary)
    {
        var (plan, last, range, units) = (summary.Plan, summary.Last, summary.Range, UnitLabels.Of(summary.Plan));
        List<TableRow> rows = [];
        bool isCut = false, isSteady = plan.Problem.Time.IsSteady;
        if (summary.Goal is { } goal) rows.Add(GoalOutput.Row(plan, goal));
        Add("Greatest u", range.Now.High, units.U, $"at {units.Place(range.HighAt)}");
        Add("Least u", range.Now.Low, units.U, $"at {units.Place(range.LowAt)}");
        if (!isSteady && range.Ever.High > range.Now.High) Add("Greatest u of the whole run", range.Ever.High, units.U, "");
        if (!isSteady && range.Ever.Low < range.Now.Low) Add("Least u of the whole run", range.Ever.Low, units.U, "");

        foreach (var (name, i) in Listed(plan.RegionNames))
        {
            if (i < plan.Mesh.Summary.Regions.Groups.Count) Add($"Mean u in {name}", last.Regions[i].Mean, units.U, Span(last.Regions[i]));
            else Add("Mean u of the whole body", last.Regions[i].Mean, units.U, "");
        }

        foreach (var (name, i) in Listed(plan.BoundaryNames))
        {
            int own = Array.IndexOf(plan.UBoundaryNames, plan.BoundaryNames[i]);
            bool hasMean = own >= 0 && double.IsFinite(last.Boundaries[own].Mean);
            string mean = hasMean ? $"mean u {UnitLabels.Show(last.Boundaries[own].Mean, units.U)}" : "";
            Add($"Outflow through {name}", last.Outflow[i], units.Outflow, mean);
        }

        if (isSteady && last.Balance.Source != 0) Add("Sum of the sources", last.Balance.Source, units.Outflow, "");
        foreach (var (name, i) in Listed(plan.ProbeNames))
            Add($"u at the probe {name}", last.Probes[i].U, units.U, $"at {units.Place(plan.Problem.Probes[i].Point)}");

        return new Table($"Answers{ReportContent.When(summary)}", ["", "Value", "Unit", ""], rows)
        {
            Style = "answers",
            Footnote = isCut ? $"Only the first {MostOfAKind} of a kind are listed. All are in {SummaryFile.Name}." : null,
        };

        void Add(string quantity, double value, string unit, string remark)
        {
            if (!double.IsNaN(value)) rows.Add(new([quantity, Figures.Real(value), unit, remark]));
        }

        string Span(GroupValues group) => $"from {Figures.Real(group.Min)} to {UnitLabels.Show(group.Max, units.U)}";

        IEnumerable<(string Name, int Index)> Listed(string[] names)
        {
            isCut |= names.Length > MostOfAKind;
            return names.Take(MostOfAKind).Select((name, index) => (Html.Clip(name, 80), index));
        }
    }

    public static Table Trust(RunSummary summary)
    {
        (string Name, double Share, string Of)[] errors =
        [
            ("Error in space", summary.Measurements.EstimateShare, "the flux"),
            ("Error in time", summary.Plan.Problem.Time.IsSteady ? double.NaN : summary.Totals.Progress.TimeError, "u's range"),
            ("Imbalance", summary.Totals.ImbalanceShare, "the turnover"),
        ];
        TableRow[] rows = [.. errors.Where(error => error.Share >= 0).Select(error => new TableRow([error.Name, UnitLabels.Share(error.Share), error.Of]))];
        return new Table("How far to trust them", ["", "Share", "of"], rows)
        {
            Style = "trust",
            Footnote = "These are estimates. The error in space is that of σ and ∇u throughout the body; u itself, its means and the "
                + "outflows are usually closer. The turnover is all that was stored, supplied and carried."
                + (summary.Plan.Problem.Points.Count > 0 ? " Beside a point source, σ keeps a large error on any mesh." : "")
                + (summary.Plan.Problem.Only is null ? "" : " With --only, neither the error in space nor the imbalance is known."),
        };
    }
}
