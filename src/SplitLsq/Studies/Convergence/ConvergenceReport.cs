using SplitLsq.Cases;
using SplitLsq.Reports.Pages;
using SplitLsq.Runs;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Studies.Convergence;

/// <summary>The errors of the levels, and the orders that they show.</summary>
internal static class ConvergenceReport
{
    public static StudyReport Of(CaseDefinition definition, IReadOnlyList<Level> levels)
    {
        string[] names = [.. levels[0].Errors.Select(error => error.Name)];
        int[] measures = [.. Enumerable.Range(0, names.Length)];
        double Order(int level, int measure) => level == 0 ? double.NaN : Math.Log2(levels[level - 1].Errors[measure].Value / levels[level].Errors[measure].Value);

        var table = new Table(
            $"At t = {Figures.Real(definition.Problem.Time.End)}, with {Halved(definition.Problem.Time)} from each level to the next",
            ["Cells", "Steps", .. names.SelectMany(name => new[] { name, "order" })],
            [
                .. levels.Select((level, i) => new TableRow(
                [
                    Figures.Count(level.Cells), Figures.Count(level.Steps),
                    .. measures.SelectMany(m => new[] { TableText.Scientific(level.Errors[m].Value), TableText.Fixed(Order(i, m)) }),
                ])),
            ],
            TextColumns: 0);

        bool hasExact = definition.Problem.Materials[0].Exact is not null;
        var theory = new Theory(definition.Problem);
        double[] sizes = [.. levels.Select((_, i) => Math.ScaleB(1, -i))];
        LineChart Chart(string caption, bool ofU, params int[] orders) => new(
            caption,
            new Axis("h and time step, relative to the first level", IsLog: true),
            new Axis(hasExact ? "error" : "norm", IsLog: true),
            [.. measures.Where(m => names[m].StartsWith('u') == ofU).Select(m => new Series(names[m], sizes, [.. levels.Select(level => level.Errors[m].Value)]))])
        {
            Slopes = [.. orders.Distinct().Select(order => new Slope($"order {order}", order))],
        };

        return new StudyReport(
            $"Convergence: {definition.Title}",
            [
                table,
                new Note(theory.Description),
                new Note(Legend(hasExact, levels[^1].SamplePoints)),
                hasExact ? Chart("u", ofU: true, theory.U, theory.Gradient) : Chart("u", ofU: true, theory.U),
                Chart("The flux, and the estimate", ofU: false, theory.Flux),
            ],
            [
                .. levels.Select((level, i) => (Datum[])
                [
                    new("cells", level.Cells), new("steps", level.Steps),
                    .. level.Errors.Select(error => new Datum($"errors.{error.Name}", error.Value)),
                    .. measures.Select(m => new Datum($"orders.{names[m]}", Order(i, m))),
                ]),
            ]);
    }

    private static string Halved(Timing timing) => timing.Steps is null ? "h halved and time.tolerance quartered" : "h and the time step halved";

    private static string Legend(bool hasExact, int points) =>
        (hasExact ? "The errors are against the exact solution: u in L2 and in the full H1 norm, the flux and its divergence in L2. "
            : points == 0 ? "The case has no exact solution, and differences need two levels. "
            : "The case has no exact solution. Each difference is the L2 norm of a level's field minus that of the level before, "
                + $"from their values at the same {Figures.Count(points)} evenly spread points. At order p, a level's own error is about its difference over 2^p - 1. ")
        + "The estimate covers the spatial error of the gradient and the flux, and does not see the error in time.";

    /// <summary>The orders that a smooth solution allows: the lesser of the scheme's and the element's.</summary>
    private sealed class Theory(Problem problem)
    {
        private readonly SchemeInfo scheme = SchemeCatalog.Named(problem.Scheme);

        public int Flux => Math.Min(scheme.Order, problem.FluxDegree() + 1);

        public int U => scheme.Scheme is Liu ? Flux : Math.Min(scheme.Order, problem.Degree + 1);

        public int Gradient => scheme.Scheme is Liu ? Flux : Math.Min(scheme.Order, problem.Degree);

        public string Description =>
            $"The scheme {scheme.Name} has order {scheme.Order} in time. With these elements and a smooth solution, expect the orders {U} for u, "
            + $"{Gradient} for its gradient and {Flux} for the flux, in L2. Corners and jumps lower them; they can be higher while the error in time is negligible.";
    }
}
