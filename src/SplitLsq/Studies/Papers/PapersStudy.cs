using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Studies.Papers;

/// <summary>One published number beside ours.</summary>
internal sealed record Comparison(PublishedTable Table, PublishedRow Row, string Quantity, PublishedNumber Number, double Computed)
{
    public bool Agrees => Number.IsMetBy(Computed);
}

/// <summary>Computes the papers' tables again, with the ordinary solver.</summary>
/// <param name="paper">Null for all.</param>
/// <param name="changes">KEY=VALUE, for every case.</param>
internal sealed class PapersStudy(string? paper, string[] changes, Communicator world, RunOptions options, StudyObserver observer) : Study(world, options, observer)
{
    private readonly List<Comparison> comparisons = [];

    public override void Execute()
    {
        var tables = PaperCatalog.Tables.Where(table => paper is null || table.Paper.Equals(paper, StringComparison.OrdinalIgnoreCase)).ToList();
        if (tables.Count == 0) throw new InputException($"No paper with a table is called {Names.Quote(paper!)}. {Names.Suggest(paper!, PaperCatalog.Papers)}");
        var cases = tables.ConvertAll(table => table.Rows.Select(row => CheckedCase(table, row)).ToList());

        foreach (var (table, documents) in tables.Zip(cases))
        {
            Begin($"{table.Title}: {Figures.Count(table.Rows.Count, "run")}");
            foreach (var (row, document) in table.Rows.Zip(documents))
            {
                double[] computed = Measure(table.Norms, document);
                comparisons.AddRange(table.Norms.Quantities.Select((quantity, i) => new Comparison(table, row, quantity, row.Numbers[i], computed[i])));
            }
        }
    }

    public override StudyReport? Report() => comparisons.Count == 0 ? null : PapersReport.Of(comparisons, changes);

    private CaseDocument CheckedCase(PublishedTable table, PublishedRow row)
    {
        var document = changes.Aggregate(table.CaseOf(row), (changed, change) => changed.With(change));
        var mesh = RunPlan.Make(document, World, World.Size, Options).Case.Mesh;
        return mesh is Box { Lower: [0, 0], Upper: [1, 1], Refinements: 0 } box && box.Shape == table.Norms.Shape && box.Cells.All(count => count == row.N)
            ? document
            : throw new InputException($"The errors of {table.Title} are defined on its own meshes, so --set can change only their diagonal. For another mesh, run {table.CaseFile}.");
    }

    private double[] Measure(PaperNorms norms, CaseDocument document)
    {
        var largest = new double[norms.Quantities.Length];
        Solve(document, (plan, simulation) =>
        {
            if (norms.OverAllSteps || simulation.IsOver)
                largest = [.. largest.Zip(norms.Measure(simulation, (Box)plan.Case.Mesh, plan.Problem.Materials[0].Exact!), Math.Max)];
        });
        return largest;
    }
}
