namespace SplitLsq.Unit.Api;

public sealed class AnswerTests
{
    // u = (1 + t) x² + y, which elements of degree 2 hold, on [0, 2] × [0, 1].
    private static readonly SolverCase Slab = SolverCase.Parse("""
        mesh = { box = [[0, 0], [2, 1]], cells = [4, 2], shape = "triangle" }
        equation.exact = "(1 + t) * x^2 + y"
        region.left.where = "x < 1"
        elements = { u = 2, flux = 1 }
        time = { end = 1, steps = 2 }
        solver.tolerance = 1e-13
        """);

    // A rod that conducts 1 + x has the conductance 1 / ln 2. Of a delegate, nothing is certain between its samples.
    [Fact]
    public void TheGoalIsCertainForAFormulaAndAnEstimateForADelegate()
    {
        var rod = SolverCase.Parse("""
            mesh = { box = [[0], [1]], cells = 2 }
            boundary = { xmin.value = 1, xmax.value = 0 }
            goal = { outflow = "xmax", tolerance = 1e-5 }
            """);
        GoalValue formula = rod.With("equation.diffusion", "1 + x").Solve().Goal!, code = rod.With("equation.diffusion", (x, _, _) => 1 + x).Solve().Goal!;
        Assert.Equal((true, true, false, true), (formula.Guaranteed, formula.Met, code.Guaranteed, code.Met));
        Assert.Contains("could not be bounded", code.Reason);
        Assert.All(formula.Rounds.Append(code), round => Assert.InRange(1 / Math.Log(2), round.Lower, round.Upper));
        Assert.InRange(formula.Upper - formula.Lower, 0, 2e-5 * formula.Value);
    }

    [Theory]
    [InlineData("triangle")]
    [InlineData("quadrilateral")]
    public void RegionsAndBoundariesHaveTheIntegralsOfTheExactSolution(string shape)
    {
        List<double> means = [];
        var solution = Slab.With("mesh.shape", shape).Solve(new SolveOptions { OnStep = step => means.Add(step.Regions["all"].Mean) });

        AssertGroup([1, 2.0 / 3 + 0.5, 0, 3], solution.Regions["left"]);
        AssertGroup([2, 8.0 / 3 + 0.5, 0, 9], solution.Regions["all"]);
        AssertGroup([1, 8.5, 8, 9], solution.Boundaries["xmax"]);
        AssertGroup([2, 8.0 / 3 + 1, 1, 9], solution.Boundaries["ymax"]);
        Assert.Equal(2.5, means[0], 1e-8);
    }

    [Theory]
    [InlineData("tetrahedron")]
    [InlineData("prism")]
    [InlineData("hexahedron")]
    public void SoDoThoseOfASolid(string shape)
    {
        var solution = SolverCase.Parse($$"""
            mesh = { box = [[0, 0, 0], [1, 2, 3]], cells = [2, 2, 2], shape = "{{shape}}" }
            equation.exact = "x + 2*y + 3*z"
            time = { end = 1, steps = 1 }
            solver.tolerance = 1e-13
            """).Solve();

        AssertGroup([6, 7, 0, 14], solution.Regions["all"]);
        AssertGroup([2, 11.5, 9, 14], solution.Boundaries["zmax"]);
        AssertGroup([6, 6.5, 0, 13], solution.Boundaries["xmin"]);
    }

    [Fact]
    public void AUsersRegionAllWinsOverTheWholeBody() =>
        AssertGroup([1, 14.0 / 3 + 0.5, 2, 9], Slab.With("region.all.where", "x > 1").Solve().Regions["all"]);

    [Fact]
    public void ALineFollowsItsCorners()
    {
        var line = Slab.With("output.lines.bend", "[[0, 0.25], [1.5, 0.25], [1.5, 0.75]]").Solve().Lines["bend"];

        Assert.Equal((201, 2), (line.Count, line[^1].Distance));
        Assert.Equal([1.5, 0.25], line[150].Point);
        Assert.All(line, at => Assert.Equal(2 * at.Point[0] * at.Point[0] + at.Point[1], at.Value!.U, 1e-8));
        Assert.All(line, at => Assert.Equal(-4 * at.Point[0], at.Value!.Flux[0], 1e-7));
    }

    [Theory]
    [InlineData("'../up'", "[[0, 0], [1, 1]]", "becomes that of a file")]
    [InlineData("'<b>'", "[[0, 0], [1, 1]]", "becomes that of a file")]
    [InlineData("aux", "[[0, 0], [1, 1]]", "becomes that of a file")]
    [InlineData("WALL", "[[0, 0], [1, 1]]", "only in its capitals")]
    [InlineData("a", "[[0, 0]]", "2 to 100 points")]
    [InlineData("a", "[0, 1]", "a point with 2 coordinates")]
    [InlineData("a", "[[0, 0], [3, 0]]", "outside the mesh")]
    [InlineData("a", "[[1, 1], [1, 1]]", "all the same")]
    public void ABadLineIsRefusedWithItsCause(string name, string points, string cause)
    {
        var bad = Slab.With("output.lines.wall", "[[0, 0], [1, 0]]").With($"output.lines.{name}", points);
        Assert.Contains(cause, Assert.Throws<SplitLsqException>(() => bad.Solve()).Message);
    }

    // In the next two, u is fixed at 0 in every node and the data have mean 0, so σ is 0 too and the flux law holds.
    [Fact]
    public void TheEstimateSeesASourceThatTheCellsCannotBalance()
    {
        var solution = SolverCase.Parse("""
            mesh = { box = [0, 1], cells = 1 }
            equation = { source = "x - 0.5", capacity = 3, diffusion = 2 }
            boundary.rest.value = 0
            time = { end = 0.5, steps = 1, scheme = "rui-1" }
            """).Solve();
        Assert.Equal(Math.Sqrt(1.0 / 12 / (3 / 0.5 + 2 * Math.PI * Math.PI)), solution.Estimate, 1e-9);
    }

    [Fact]
    public void TheEstimateSeesATransferThatTheFacesCannotCarry()
    {
        var solution = SolverCase.Parse("""
            mesh = { box = [[0, 0], [1, 1]], cells = [1, 1], shape = "quadrilateral" }
            boundary = { rest.value = 0, ymax = { transfer = 4, ambient = "x - 0.5" } }
            time = { end = 1, steps = 1, scheme = "rui-1" }
            """).Solve();
        Assert.Equal(Math.Sqrt(4.0 / 12), solution.Estimate, 1e-9);
    }

    // For u = x², σ is exact, and the slope of u misses by h/√3 against a norm of 2/√3.
    [Theory]
    [InlineData(5, 1e-3)]
    [InlineData(50, 400)]
    public void TheShareIsTheRelativeErrorOfTheGradient(int cells, double diffusion)
    {
        var solution = SolverCase.Parse($$"""
            mesh = { box = [0, 1], cells = {{cells}} }
            equation = { exact = "x^2" }
            time = { end = 1e4, steps = 2, scheme = "rui-1" }
            """).With("equation.diffusion", diffusion).Solve();
        Assert.Equal(1, solution.EstimateShare * 2 * cells, 0.01);
    }

    // In 1D, u and σ are exact in all cells but the one that holds the source.
    [Fact]
    public void TheShareLeavesOutTheCellOfAPointSource()
    {
        var solution = SolverCase.Parse("""
            mesh = { box = [0, 1], cells = 5 }
            point.well = { at = [0.5], power = 1 }
            boundary.rest.value = 0
            """).Solve();
        Assert.InRange(solution.Estimate, 0.1, 1);
        Assert.Equal(0, solution.EstimateShare, 1e-6);
    }

    [Fact]
    public void AUniformFieldHasNoErrorToSpeakOf()
    {
        var still = SolverCase.Parse("""
            mesh = { box = [[0, 0], [1, 1]], cells = [5, 5] }
            equation.initial = 300
            time = { end = 1, steps = 2 }
            """);
        Assert.InRange(still.Solve().EstimateShare, 0, 1e-3);
        Assert.InRange(still.With("equation.source", 7).Solve().EstimateShare, 0, 1e-3);
    }

    private static void AssertGroup(double[] expected, GroupValue group) =>
        Assert.Equal(expected, [group.Measure, group.Mean, group.Min, group.Max], (a, b) => Math.Abs(a - b) < 1e-8);
}
