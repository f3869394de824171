using SplitLsq.Cases;
using SplitLsq.Reports.Pages;

namespace SplitLsq.Output;

/// <summary>The report's record of the problem, in the words of the case.</summary>
internal static class ProblemTables
{
    private const int MostRows = 30, LongestRow = 300;

    private static readonly string[] Materials = ["equation", "region"], Values = ["parameters", "data"];

    // All other tables set conditions.
    private static readonly string[] OfTheRun = ["title", "mesh", "flux_mesh", "time", "elements", "solver", "output", "units", "goal"];

    public static IEnumerable<Table> Of(IReadOnlyList<CaseInput> inputs)
    {
        string[] named = [.. Materials, .. Values, .. OfTheRun];
        Table[] tables =
        [
            Tabulate("Materials", inputs.Where(input => Materials.Contains(input.Keys[0]))),
            Tabulate("Conditions", inputs.Where(input => !named.Contains(input.Keys[0]))),
            Tabulate("Parameters and data", inputs.Where(input => Values.Contains(input.Keys[0]))),
            Tabulate("Mesh and time", inputs.Where(input => input.Keys[0] is "mesh" or "flux_mesh" or "time" or "elements" or "goal")),
        ];
        return tables.Where(table => table.Rows.Count > 0);
    }

    private static Table Tabulate(string caption, IEnumerable<CaseInput> inputs)
    {
        var byTable = inputs.GroupBy(input => string.Join('.', input.Keys[..^1]), input => $"{input.Keys[^1]} = {input.Text}").ToArray();
        var rows = byTable.Take(MostRows)
            .Select(table => new TableRow([Html.Clip(table.Key, 80), Html.Clip(string.Join("; ", table), LongestRow)]));
        return new Table(caption, ["Table", "Keys"], [.. rows], TextColumns: 2)
        {
            Style = "inputs half",
            Footnote = byTable.Length > MostRows ? $"The first {MostRows} of {byTable.Length} tables." : null,
        };
    }
}
