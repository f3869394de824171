using SplitLsq.Formulas;
using SplitLsq.Meshes;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Studies.Papers;

/// <summary>A paper's own way to measure errors, on the unit square cut into N × N squares.</summary>
/// <param name="Shape">The cells that the norms are defined on.</param>
/// <param name="OverAllSteps">The paper prints the largest error over the steps, not the last.</param>
internal abstract record PaperNorms(CellShape Shape, bool OverAllSteps, string[] Quantities, string Description)
{
    /// <summary>Collective. The quantities at the simulation's current time.</summary>
    public abstract double[] Measure(Simulation simulation, Box mesh, ExactSolution exact);

    /// <summary>Collective. The computed fields minus the exact ones, at each point.</summary>
    protected static PointValue[] ErrorsAt(double[][] points, Simulation simulation, ExactSolution exact)
    {
        Formula[] formulas = [exact.U, exact.Gradient[0], exact.Gradient[1], exact.Flux[0], exact.Flux[1], exact.Divergence];
        var values = new double[formulas.Length * points.Length];
        new FormulaProgram(formulas).Evaluate([.. points.Select(point => point[0])], [.. points.Select(point => point[1])], [], simulation.Time, [], values);
        return
        [
            .. simulation.Evaluate(points).Select((at, i) =>
            {
                double Exact(int formula) => values[formula * points.Length + i];
                return new PointValue(at!.U - Exact(0), [at.Gradient[0] - Exact(1), at.Gradient[1] - Exact(2)], [at.Flux[0] - Exact(3), at.Flux[1] - Exact(4)], at.Divergence - Exact(5));
            }),
        ];
    }

    protected static double Squares(IEnumerable<double> values) => values.Sum(value => value * value);
}

/// <summary>Rui, Kim and Kim, section 5.</summary>
internal sealed record EdgeMidpointNorms() : PaperNorms(
    CellShape.Quadrilateral,
    OverAllSteps: false,
    ["flux_max", "flux_l2"],
    "Errors of the normal flux at the midpoints of the edges, at t = 0.5: the largest, and the discrete l2 norm")
{
    public override double[] Measure(Simulation simulation, Box mesh, ExactSolution exact)
    {
        int n = mesh.Cells[0];
        double[][] vertical = [.. from i in Enumerable.Range(0, n + 1) from j in Enumerable.Range(0, n) select new[] { (double)i / n, (j + 0.5) / n }];
        double[][] horizontal = [.. vertical.Select(point => new[] { point[1], point[0] })];
        double[] errors = [.. ErrorsAt([.. vertical, .. horizontal], simulation, exact).Select((error, i) => error.Flux[i < vertical.Length ? 0 : 1])];
        return [errors.Max(Math.Abs), Math.Sqrt(Squares(errors)) / n];
    }
}

/// <summary>Guo and Fu, section 4: the norms that every run reports.</summary>
internal sealed record IntegralNorms() : PaperNorms(
    CellShape.Triangle,
    OverAllSteps: false,
    ["u_l2", "u_h1", "flux_l2"],
    "Errors at t = 0.5, with h and the time step equal to 1/N")
{
    public override double[] Measure(Simulation simulation, Box mesh, ExactSolution exact)
    {
        var errors = simulation.Measure().Errors!;
        return [errors.UL2, errors.UH1, errors.FluxL2];
    }
}

/// <summary>Liu, Li, Wang and Gao, section 5, with each integral taken by the one-point rule.</summary>
internal sealed record CentroidNorms() : PaperNorms(
    CellShape.Triangle,
    OverAllSteps: true,
    ["u_l2", "gradient_l2", "flux_l2", "flux_hdiv"],
    "The largest errors over N steps to t = 1, by the centroid rule")
{
    public override double[] Measure(Simulation simulation, Box mesh, ExactSolution exact)
    {
        int n = mesh.Cells[0];
        double[][] centroids =
        [
            .. from i in Enumerable.Range(0, n)
               from j in Enumerable.Range(0, n)
               from third in Enumerable.Range(1, 2)
               select new[] { (i + third / 3.0) / n, (j + (mesh.LeftDiagonal ? third : 3 - third) / 3.0) / n },
        ];
        var errors = ErrorsAt(centroids, simulation, exact);
        double Norm(Func<PointValue, double[]> parts) => Math.Sqrt(Squares(errors.SelectMany(parts)) / centroids.Length);
        return [Norm(error => [error.U]), Norm(error => error.Gradient), Norm(error => error.Flux), Norm(error => [.. error.Flux, error.Divergence])];
    }
}
