using SplitLsq.Shared;

namespace SplitLsq.Unit.Schemes;

public class SplittingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void TheSplitSolvesTheCoupledLeastSquaresProblem(int steps)
    {
        var mesh = new ShuffledMesh("triangle", 4) { Zigzag = 0.3 };
        var split = Solving.Start(new Trial(mesh) { Steps = steps }.WithScheme("guo-fu").With(CoupledLeastSquares.Settings));
        var coupled = new CoupledLeastSquares(mesh);
        for (int step = 1; step <= steps; step++)
        {
            coupled.Step(split.Advance().Time, 0.5 / steps);
            foreach ((double[] point, double u, double[] flux) in coupled.Samples())
            {
                var value = split.Simulation.Evaluate([point])[0]!;
                Assert.Equal([u, .. flux], (double[])[value.U, .. value.Flux], (expected, computed) => Math.Abs(expected - computed) < 1e-10);
            }
        }
    }
}
