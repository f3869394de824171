using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Elements;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Goals;

/// <summary>
/// In a body of revolution the flux space holds r σ, which need not vanish on the axis, and then σ has infinite energy. Curls
/// of bubbles mend that and change no divergence. That of an edge depends on the flux through it alone, so neighbours agree.
/// </summary>
internal sealed class AxisCorrection
{
    private const int PointsOnEdge = 5;

    private readonly Func<Triple, Triple>[] curls;

    // From a cell's unknowns to the weight of each curl.
    private readonly Matrix<double> weights;

    /// <param name="onAxis">One bit for each corner of a triangle or a quadrilateral that lies there.</param>
    public AxisCorrection(ReferenceCell reference, Basis flux, int onAxis)
    {
        bool IsOnAxis(int corner) => (onAxis >> corner & 1) == 1;
        var bubbles = new List<LinearFunction[]>();
        var points = reference.Corners().Where((_, corner) => IsOnAxis(corner)).ToList();
        foreach ((int edge, int[] ends) in reference.Faces.Index())
        {
            if (ends.Count(IsOnAxis) == 1) bubbles.Add([.. reference.Depths.Where((_, other) => other != edge)]);
            if (!ends.All(IsOnAxis)) continue;
            var along = reference.Depths.Where((_, other) => other != edge && reference.Faces[other].Contains(ends[0])).Single();
            bubbles.AddRange(reference.Depths, [.. reference.Depths, along]);
            for (int i = 1; i < PointsOnEdge - 1; i++) points.Add(reference.OnFace(edge, new Triple(i / (PointsOnEdge - 1.0), 0, 0)));
        }

        curls = [.. bubbles.Select(factors => (Func<Triple, Triple>)(point => Curl(factors, point)))];
        double[][][] values = [flux.Tabulate(1, [.. points]), flux.Tabulate(2, [.. points])];
        var ofCurls = Matrix<double>.Build.Dense(2 * points.Count, curls.Length, (row, curl) => curls[curl](points[row / 2])[row % 2]);
        weights = -ofCurls.QR().Solve(Matrix<double>.Build.Dense(2 * points.Count, flux.Count, (row, i) => values[row % 2][row / 2][i]));
    }

    /// <summary>What each function of the flux's basis gains at a point of the reference cell.</summary>
    public Triple At(int function, Triple point) =>
        curls.Select((curl, index) => weights[index, function] * curl(point)).Aggregate((a, b) => a + b);

    private static Triple Curl(LinearFunction[] factors, Triple point)
    {
        (double product, Triple gradient) = (1, default);
        foreach (var factor in factors) (product, gradient) = (product * factor.At(point), factor.At(point) * gradient + product * factor.Gradient);
        return new Triple(gradient.Y, -gradient.X, 0);
    }
}
