using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Shared;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace SplitLsq.Unit.Schemes;

/// <summary>
/// Backward Euler with memory, by the method that the split stands for: the weighted residuals of both equations and of the
/// transfer condition are minimised over u and σ together, by a dense QR factorization. Its linear and Raviart–Thomas
/// triangles are written out here, and use nothing of the solver.
/// </summary>
internal sealed class CoupledLeastSquares
{
    /// <summary>The same problem for the solver. The boundary data lie in the discrete traces, where the split is an identity.</summary>
    public static readonly string[] Settings =
    [
        "equation = { source = '1 + 2*x - y*t', initial = 'sin(3*x) + y^2' }",
        "region.left = { capacity = 2, diffusion = [[2, 0.5], [0.5, 1]] }",
        "region.right = { capacity = 0.5, diffusion = 0.1, memory = 3 }",
        "boundary = { xmin.value = 'y + t', ymin.flux = '-t', xmax = { transfer = 5, ambient = '2*y' } }",
    ];

    private const double Transfer = 5;

    private readonly Vector[] points;
    private readonly int[][] triangles;
    private readonly List<(int, int)> edges;
    private Vector unknowns, integral;

    public CoupledLeastSquares(ShuffledMesh mesh)
    {
        points = [.. mesh.Vertices().Select(vertex => Vector.Build.Dense(mesh.Position(vertex)[..2]))];
        triangles = [.. mesh.Cells()];
        edges = [.. triangles.SelectMany(triangle => Enumerable.Range(0, 3).Select(corner => Opposite(triangle, corner))).Distinct()];
        unknowns = Vector.Build.Dense(Size, i => i < points.Length ? Math.Sin(3 * points[i][0]) + points[i][1] * points[i][1] : 0);
        integral = Vector.Build.Dense(Size);
    }

    private int Size => points.Length + edges.Count;

    /// <summary>u and σ at a point inside each triangle.</summary>
    public IEnumerable<(double[] Point, double U, double[] Flux)> Samples() =>
        from triangle in triangles
        let at = Sample(triangle, [0.2, 0.3, 0.5])
        select (at.Point.ToArray(), at.U * unknowns, (at.Flux * unknowns).ToArray());

    public void Step(double t, double dt)
    {
        List<(Vector Row, double Target)> residuals = [];
        var given = new Dictionary<int, double>();
        foreach (int[] triangle in triangles)
        {
            for (int corner = 0; corner < 3; corner++)
            {
                AddEquations(residuals, triangle, corner, t, dt);
                (int a, int b) = Opposite(triangle, corner);
                bool IsOn(int axis, double side) => points[a][axis] == side && points[b][axis] == side;
                if (IsOn(0, 0)) (given[a], given[b]) = (points[a][1] + t, points[b][1] + t);
                if (IsOn(1, 0) || IsOn(1, 1)) given[points.Length + edges.IndexOf((a, b))] = IsOn(1, 0) ? -t * Outward(triangle, corner) : 0;
                if (IsOn(0, 1)) AddTransfer(residuals, triangle, corner, dt);
            }
        }

        var matrix = Matrix<double>.Build.DenseOfRowVectors(residuals.Select(residual => residual.Row));
        int[] free = [.. Enumerable.Range(0, Size).Except(given.Keys)];
        unknowns = Vector.Build.Dense(Size, given.GetValueOrDefault);
        var targets = Vector.Build.DenseOfEnumerable(residuals.Select(residual => residual.Target)) - matrix * unknowns;
        var solution = Matrix<double>.Build.DenseOfColumnVectors(free.Select(column => matrix.Column(column))).QR().Solve(targets);
        for (int i = 0; i < free.Length; i++) unknowns[free[i]] = solution[i];
        integral += dt * unknowns;
    }

    private static (int, int) Opposite(int[] triangle, int corner) =>
        (Math.Min(triangle[(corner + 1) % 3], triangle[(corner + 2) % 3]), Math.Max(triangle[(corner + 1) % 3], triangle[(corner + 2) % 3]));

    // The midpoints of the edges, each with a third of the area, integrate the squared residuals exactly.
    private void AddEquations(List<(Vector, double)> residuals, int[] triangle, int corner, double t, double dt)
    {
        bool isLeft = triangle.All(vertex => points[vertex][0] <= 0.5);
        (double capacity, double memory) = isLeft ? (2, 0) : (0.5, 3);
        var k = Matrix<double>.Build.DenseOfArray(isLeft ? new[,] { { 2, 0.5 }, { 0.5, 1 } } : new[,] { { 0.1 + dt * memory, 0 }, { 0, 0.1 + dt * memory } });
        var at = Sample(triangle, [.. Enumerable.Range(0, 3).Select(other => other == corner ? 0 : 0.5)]);

        double weight = Math.Sqrt(Area(triangle) / 3 / capacity), source = 1 + 2 * at.Point[0] - at.Point[1] * t;
        residuals.Add((weight * (capacity * at.U + dt * at.Divergence), weight * (capacity * (at.U * unknowns) + dt * source)));
        var root = Math.Sqrt(dt * Area(triangle) / 3) * k.Cholesky().Factor.Inverse();
        residuals.AddRange((root * (at.Flux + k * at.Gradient)).EnumerateRows().Zip(root * (-memory * (at.Gradient * integral))));
    }

    private void AddTransfer(List<(Vector, double)> residuals, int[] triangle, int corner, double dt)
    {
        foreach (double gauss in new[] { 0.5 - Math.Sqrt(3) / 6, 0.5 + Math.Sqrt(3) / 6 })
        {
            var weights = new double[3];
            (weights[(corner + 1) % 3], weights[(corner + 2) % 3]) = (gauss, 1 - gauss);
            var at = Sample(triangle, weights);
            double weight = Math.Sqrt(dt * Length(Opposite(triangle, corner)) / 2 / Transfer);
            residuals.Add((weight * (at.Flux.Row(0) - Transfer * at.U), -weight * Transfer * 2 * at.Point[1]));
        }
    }

    private double Length((int A, int B) edge) => (points[edge.A] - points[edge.B]).L2Norm();

    private Matrix<double> Corners(int[] triangle) => Matrix<double>.Build.DenseOfColumnArrays(triangle.Select(vertex => (double[])[.. points[vertex], 1]));

    private double Area(int[] triangle) => Math.Abs(Corners(triangle).Determinant()) / 2;

    // An edge's unknown is σ·n, with n to the right of the way from its lower vertex to its higher one.
    private int Outward(int[] triangle, int corner) => Math.Sign(Corners([Opposite(triangle, corner).Item1, Opposite(triangle, corner).Item2, triangle[corner]]).Determinant());

    // Each quantity as a linear function of all the unknowns.
    private (Vector Point, Vector U, Matrix<double> Gradient, Matrix<double> Flux, Vector Divergence) Sample(int[] triangle, double[] barycentric)
    {
        var point = (Corners(triangle) * Vector.Build.Dense(barycentric)).SubVector(0, 2);
        var (u, divergence, gradient, flux) = (Vector.Build.Dense(Size), Vector.Build.Dense(Size), Matrix<double>.Build.Dense(2, Size), Matrix<double>.Build.Dense(2, Size));
        for (int corner = 0; corner < 3; corner++)
        {
            u[triangle[corner]] = barycentric[corner];
            gradient.SetColumn(triangle[corner], Corners(triangle).Inverse().Row(corner, 0, 2));
            int edge = points.Length + edges.IndexOf(Opposite(triangle, corner));
            divergence[edge] = Outward(triangle, corner) * Length(Opposite(triangle, corner)) / Area(triangle);
            flux.SetColumn(edge, divergence[edge] / 2 * (point - points[triangle[corner]]));
        }

        return (point, u, gradient, flux, divergence);
    }
}
