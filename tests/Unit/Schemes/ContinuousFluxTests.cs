using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Shared;

namespace SplitLsq.Unit.Schemes;

public class ContinuousFluxTests
{
    // (σ/A, w) + Δ (div σ, div w) = Δ (f, div w) for linear σ and w with no y component at y = 0 and 1, assembled here by hand.
    [Fact]
    public void ItIsTheGalerkinSolutionOfThePapers()
    {
        const double Step = 0.5, Diffusion = 2;
        var mesh = new ShuffledMesh("triangle", 4) { Zigzag = 0.3 };
        double[][] points = [.. mesh.Vertices().Select(vertex => mesh.Position(vertex)[..2])];
        var matrix = Matrix<double>.Build.Dense(2 * points.Length, 2 * points.Length);
        var load = Vector<double>.Build.Dense(2 * points.Length);
        foreach (int[] triangle in mesh.Cells())
        {
            var corners = Matrix<double>.Build.DenseOfRowArrays(triangle.Select(vertex => (double[])[.. points[vertex], 1]));
            var slopes = corners.Inverse();
            double area = Math.Abs(corners.Determinant()) / 2;
            double source = triangle.Average(vertex => points[vertex][0] + 3 * points[vertex][1]);
            var free = from i in Enumerable.Range(0, 3)
                       from axis in Enumerable.Range(0, 2)
                       where axis == 0 || points[triangle[i]][1] is > 0 and < 1
                       select (Row: 2 * triangle[i] + axis, Axis: axis, Divergence: slopes[axis, i]);
            foreach (var w in free)
            {
                load[w.Row] += Step * area * source * w.Divergence;
                foreach (var v in free)
                {
                    double mass = v.Row == w.Row ? 1.0 / 6 : v.Axis == w.Axis ? 1.0 / 12 : 0;
                    matrix[w.Row, v.Row] += area * (mass / Diffusion + Step * w.Divergence * v.Divergence);
                }
            }
        }

        var expected = matrix.PseudoInverse() * load;
        var solved = Solving.Finish(Continuous(new Trial(mesh) { Steps = 1 }, degree: 1).WithScheme("rui-1").With(
            "equation = { diffusion = 2, source = 'x + 3*y' }", "boundary = { xmin.value = 0, xmax.value = 0 }"));
        double[] computed = [.. solved.Simulation.Evaluate(points).SelectMany(value => value!.Flux)];
        Assert.InRange((expected - Vector<double>.Build.Dense(computed)).InfinityNorm(), 0, 1e-10);
        Assert.Equal(2 * points.Length, solved.Simulation.FluxUnknowns);
    }

    // The papers prove the order k in H(div). In L² it lies between that and the k + 1 of the best approximation.
    [Theory]
    [InlineData("interval", 8, 1, "rui-1")]
    [InlineData("triangle", 8, 1, "guo-fu")]
    [InlineData("triangle", 8, 2, "yang-1")]
    [InlineData("triangle", 8, 3, "auto")]
    [InlineData("mixed", 8, 1, "liu")]
    [InlineData("mixed", 8, 2, "bdf2")]
    [InlineData("tetrahedron", 2, 2, "auto")]
    [InlineData(SolidMixes.PrismsAndHexahedra, 4, 1, "rui-3")]
    public void ItsOrderIsAtLeastItsDegree(string shape, int divisions, int degree, string scheme)
    {
        var trial = Continuous(Trial.InSpace(new ShuffledMesh(shape, divisions), degree, degree), degree).WithScheme(scheme);
        if (scheme == "liu") trial = trial.With("equation.capacity = 1");
        var coarse = Solving.Finish(trial).Errors;
        var fine = Solving.Finish(trial.Halved()).Errors;
        Assert.InRange(Math.Log2(coarse.FluxL2 / fine.FluxL2), degree - 0.15, degree + 1.15);
        Assert.InRange(Math.Log2(coarse.FluxDivergence / fine.FluxDivergence), degree - 0.15, degree + 1.15);
    }

    [Theory]
    [InlineData("mixed", "0.5, 0.3", "2")]
    [InlineData("tetrahedron", "0.5, 0.3, 0.6", "[[2, 0.5, 0], [0.5, 1, 0.2], [0, 0.2, 3]]")]
    public void EveryComponentIsContinuous(string shape, string onSeam, string diffusion)
    {
        var trial = Trial.InSpace(new ShuffledMesh(shape, 2) { Zigzag = 0.2 }, 2, 2).With($"equation.diffusion = {diffusion}");
        double[] point = [.. onSeam.Split(',').Select(word => double.Parse(word, System.Globalization.CultureInfo.InvariantCulture))];
        var sides = Solving.Finish(Continuous(trial, 2)).Simulation.Evaluate([[0.5 - 1e-8, .. point[1..]], [0.5 + 1e-8, .. point[1..]]]);
        Assert.Equal(sides[0]!.Flux, sides[1]!.Flux, (left, right) => Math.Abs(left - right) < 1e-6);
    }

    // The waves tilt the walls, on which σ·n is given, against the axes.
    [Theory]
    [InlineData("triangle", 1)]
    [InlineData("tetrahedron", 2)]
    public void AConstantFluxPassesTiltedWalls(string shape, int index)
    {
        var trial = Trial.Manufactured(new ShuffledMesh(shape, 2) { Wave = 0.1 }, "1 + x + 2*eta - zeta").With("equation.diffusion = 3");
        Assert.InRange(Solving.Finish(Continuous(trial, index).With("elements.u = 2", "elements.quadrature = 8")).Errors.FluxL2, 0, 1e-9);
    }

    [Fact]
    public void ItsIterationsDoNotGrowWithTheMesh()
    {
        int Iterations(int divisions) =>
            Solving.Start(Continuous(Trial.InSpace(new ShuffledMesh("tetrahedron", divisions), 1, 1), 1)).Advance().FluxIterations;
        Assert.InRange(Iterations(12), 1, 1.25 * Iterations(4));
    }

    [Theory]
    [InlineData("triangle", false, "equation.diffusion = '1 + x'", null)]
    [InlineData("hexahedron", false, "equation.diffusion = 'if(t < 1, 1, 2)'", null)]
    [InlineData("triangle", true, "equation.diffusion = 1", "re-entrant corner at (0.")]
    [InlineData("hexahedron", true, "equation.diffusion = 1", "re-entrant corner at (0.")]
    [InlineData("triangle", false, "region.left.diffusion = 2", "may jump")]
    [InlineData("triangle", false, "equation.diffusion = 'if(y < 0.5, 1, 2)'", "equation.diffusion: this may jump")]
    public void CornersAndJumpsDrawAWarning(string shape, bool hasHole, string setting, string? warning)
    {
        var plan = Solving.Start(Continuous(new Trial(new ShuffledMesh(shape, 8) { HasHole = hasHole }), 1).With(setting)).Plan;
        string[] said = [.. plan.Warnings.Where(text => text.Contains("a continuous flux is wrong there", StringComparison.Ordinal))];
        if (warning is null) Assert.Empty(said);
        else Assert.Contains(warning, Assert.Single(said));
    }

    private static Trial Continuous(Trial trial, int degree) => trial.WithElements(degree, degree).WithFamily("lagrange");
}
