using MathNet.Numerics;
using SplitLsq.Elements;
using SplitLsq.Meshes;

namespace SplitLsq.Unit.Elements;

public class QuadratureTests
{
    public static TheoryData<string> Shapes => ["Interval", "Triangle", "Quadrilateral", "Tetrahedron", "Hexahedron", "Prism"];

    // Over a simplex, ∫ xᵃ yᵇ zᶜ = a! b! c! / (a + b + c + dimension)!.
    [Theory]
    [MemberData(nameof(Shapes))]
    public void EveryMonomialUpToTheDegreeIsExact(string name)
    {
        var cell = ReferenceCell.Of(Enum.Parse<CellShape>(name));
        for (int degree = 0; degree <= 12; degree++)
        {
            var rule = Quadrature.Rule(cell.Shape, degree);
            Assert.All(rule.Weights, weight => Assert.True(weight > 0));
            Assert.All(rule.Points, point => Assert.True(cell.Overshoot(point) < 0));
            foreach (int[] powers in Lattice.Steps(cell.Shape, degree))
            {
                double exact = OverSimplex(powers[..cell.SimplexAxes])
                    * powers[cell.SimplexAxes..].Aggregate(1.0, (rest, power) => rest / (power + 1));
                double sum = rule.Points.Zip(rule.Weights, (at, weight) => weight * Math.Pow(at.X, powers[0]) * Math.Pow(at.Y, powers[1]) * Math.Pow(at.Z, powers[2])).Sum();
                Assert.Equal(1, sum / exact, 1e-13);
            }
        }
    }

    private static double OverSimplex(int[] powers) =>
        powers.Aggregate(1.0, (product, power) => product * SpecialFunctions.Factorial(power))
        / SpecialFunctions.Factorial(powers.Sum() + powers.Length);
}
