using MathNet.Numerics.Integration;
using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>Rules with positive weights and inner points. The weights add up to the reference cell's measure.</summary>
internal static class Quadrature
{
    /// <summary>A rule that integrates polynomials of this degree exactly; on quadrilaterals and hexahedra, of this degree in each variable.</summary>
    public static PointSet Rule(CellShape shape, int degree)
    {
        if (shape == CellShape.Prism) return Stack(Rule(CellShape.Triangle, degree), Rule(CellShape.Interval, degree));
        var reference = ReferenceCell.Of(shape);
        var orbits = reference.IsSimplex ? SymmetricRule(reference.Dimension, degree) : null;
        if (orbits is null) return Product(reference, degree);

        List<Triple> points = [];
        List<double> weights = [];
        foreach ((double weight, double[] barycentric) in orbits)
        {
            foreach (var point in Permutations(barycentric).Select(order => Triple.From(order.AsSpan(1))).Distinct())
            {
                points.Add(point);
                weights.Add(weight * reference.Measure);
            }
        }

        return new PointSet(shape, [.. points], [.. weights]);
    }

    private static PointSet Stack(PointSet floor, PointSet line) => new(
        CellShape.Prism,
        [.. from height in line.Points from point in floor.Points select point with { Z = height.X }],
        [.. from first in line.Weights from second in floor.Weights select first * second]);

    // Dunavant's rules for triangles, and Hammer and Stroud's and Walkington's for tetrahedra: a weight and one point of its orbit.
    private static (double Weight, double[] Point)[]? SymmetricRule(int dimension, int degree)
    {
        static double[] Triangle(double a) => [a, a, 1 - 2 * a];
        static double[] Tetrahedron(double a) => [a, a, a, 1 - 3 * a];
        const double Edge = 0.045503704125649649;
        return (dimension, degree) switch
        {
            (2, <= 1) => [(1, [1.0 / 3, 1.0 / 3, 1.0 / 3])],
            (2, 2) => [(1.0 / 3, Triangle(1.0 / 6))],
            (2, <= 4) => [(0.22338158967801147, Triangle(0.44594849091596489)), (0.10995174365532187, Triangle(0.091576213509770743))],
            (2, <= 6) =>
            [
                (0.11678627572637937, Triangle(0.24928674517091042)),
                (0.050844906370206817, Triangle(0.063089014491502228)),
                (0.082851075618373575, [0.053145049844816947, 0.31035245103378441, 0.63650249912139865]),
            ],
            (3, <= 1) => [(1, [0.25, 0.25, 0.25, 0.25])],
            (3, 2) => [(0.25, Tetrahedron((5 - Math.Sqrt(5)) / 20))],
            (3, <= 5) =>
            [
                (0.11268792571801585, Tetrahedron(0.31088591926330061)),
                (0.073493043116361950, Tetrahedron(0.092735250310891226)),
                (0.042546020777081466, [Edge, Edge, 0.5 - Edge, 0.5 - Edge]),
            ],
            _ => null,
        };
    }

    private static IEnumerable<double[]> Permutations(double[] values) => values.Length == 1
        ? [values]
        : values.SelectMany((first, i) => Permutations([.. values[..i], .. values[(i + 1)..]]).Select(rest => (double[])[first, .. rest]));

    // Gauss–Legendre along each axis. A simplex is a collapsed cube, whose Jacobian raises the degree along the first axes.
    private static PointSet Product(ReferenceCell reference, int degree)
    {
        List<(double[] Point, double Weight)> rule = [([], 1)];
        for (int axis = 0; axis < reference.Dimension; axis++)
        {
            int extra = reference.IsSimplex ? reference.Dimension - 1 - axis : 0;
            var gauss = new GaussLegendreRule(0, 1, Math.Max((degree + extra) / 2 + 1, 2));
            (double[] nodes, double[] weights) = degree + extra < 2 ? ([0.5], [1]) : (gauss.Abscissas, gauss.Weights);
            rule = [.. rule.SelectMany(known => nodes.Select((node, i) =>
            {
                double room = reference.IsSimplex ? 1 - known.Point.Sum() : 1;
                return ((double[])[.. known.Point, room * node], known.Weight * room * weights[i]);
            }))];
        }

        return new PointSet(reference.Shape, [.. rule.Select(entry => Triple.From(entry.Point))], [.. rule.Select(entry => entry.Weight)]);
    }
}
