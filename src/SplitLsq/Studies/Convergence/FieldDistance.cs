using SplitLsq.Meshes;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Studies.Convergence;

/// <summary>The L² distance between two solutions, by a quasi-Monte Carlo rule whose points depend on neither mesh.</summary>
/// <param name="Points">How many lay in both meshes.</param>
internal sealed record FieldDistance(double U, double Flux, int Points)
{
    private const int PointsInside = 20_000;
    private const int MostPoints = 500_000;

    // The root above 1 of g^(d + 1) = g + 1, for each dimension d. Steps of 1/g, 1/g², … fill a box evenly,
    // and never line up with the vertices, where errors are untypically small.
    private static readonly double[] Roots = [1.618033988749895, 1.324717957244746, 1.2207440846057596];

    /// <summary>Points spread over the mesh's bounding box, enough for about <see cref="PointsInside"/> to lie in the mesh.</summary>
    public static double[][] SamplePoints(MeshSummary mesh)
    {
        int[] axes = [.. Enumerable.Range(0, mesh.Dimension)];
        double[] extents = Array.ConvertAll(axes, axis => mesh.Upper[axis] - mesh.Lower[axis]);
        double[] steps = Array.ConvertAll(axes, axis => Math.Pow(Roots[mesh.Dimension - 1], -(axis + 1)));
        int count = (int)Math.Min(MostPoints, Math.Round(PointsInside * extents.Aggregate((product, extent) => product * extent) / mesh.Measure));
        return [.. Enumerable.Range(1, count).Select(i => Array.ConvertAll(axes, axis => mesh.Lower[axis] + extents[axis] * ((0.5 + i * steps[axis]) % 1)))];
    }

    /// <param name="first">With <paramref name="second"/>, the fields at the same points.</param>
    public static FieldDistance Between(PointValue?[] first, PointValue?[] second, double measure)
    {
        (double u, double flux, int points) = (0, 0, 0);
        foreach (var (a, b) in first.Zip(second))
        {
            if (a is null || b is null) continue;
            u += Math.Pow(a.U - b.U, 2);
            flux += a.Flux.Zip(b.Flux, (x, y) => Math.Pow(x - y, 2)).Sum();
            points++;
        }

        return new FieldDistance(Math.Sqrt(measure * u / points), Math.Sqrt(measure * flux / points), points);
    }
}
