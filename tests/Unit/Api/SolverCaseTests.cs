using System.Globalization;
using System.Text.Json;

namespace SplitLsq.Unit.Api;

public sealed class SolverCaseTests
{
    private static readonly SolverCase Square = SolverCase.Parse("")
        .With("mesh.box", "[[0, 0], [1, 1]]").With("mesh.cells", "[4, 4]").With("mesh.shape", "triangle")
        .With("time.end", 0.5).With("time.steps", 10).With("solver.tolerance", 1e-12);

    // u = x + 2y + t has the flux (−3, −8), and u_t = 1.
    [Fact]
    public void DelegatesGiveTheExactSolution()
    {
        var solution = Square
            .With("equation.diffusion", (x, y, z) => 3, (x, y, z) => 4)
            .With("equation.source", 1)
            .With("equation.initial", (x, y, z) => x + 2 * y)
            .With("boundary.rest.value", (x, y, z, t) => x + 2 * y + t)
            .With("output.probes.corner", "[1, 1]")
            .Solve();

        var values = solution.Evaluate([0.3, 0.6], [1.5, 0.5]);

        Assert.Equal((true, 10, "independent-2"), (solution.Finished, solution.Step, solution.Scheme));
        Assert.Equal([2, -3, -8, 3.5, -3], new[] { values[0]!.U, values[0]!.Flux[0], values[0]!.Flux[1], solution.Probes["corner"].U, solution.Outflow["xmax"] }.Select(v => Math.Round(v, 8)));
        Assert.Null(values[1]);
        Assert.Null(solution.Errors);
        Assert.Throws<ArgumentException>(() => solution.Evaluate([0.5]));
    }

    [Fact]
    public void ADelegateOfUAgreesWithItsFormula()
    {
        var known = Square.With("equation.exact", "exp(-t) * sin(x + y)");
        var (byDelegate, byFormula) = (known.With("equation.diffusion", (x, y, z, t, u) => 1 + u * u).Solve(), known.With("equation.diffusion", "1 + u^2").Solve());
        Assert.Equal("bdf2", byDelegate.Scheme);
        Assert.Equal(1, byDelegate.Errors!.FluxL2 / byFormula.Errors!.FluxL2, 1e-6);
    }

    [Fact]
    public void ACancelledSolveResumesInAnyCulture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("tr-TR");
        string folder = Directory.CreateTempSubdirectory("splitlsq-api-").FullName;
        var heated = Square.With("equation.source", 2.5);
        using var cancellation = new CancellationTokenSource();
        var seen = new List<StepState>();
        void Watch(StepState state)
        {
            seen.Add(state);
            Assert.Equal(2.5 * state.Time, state.Evaluate([0.5, 0.5])[0]!.U, 1e-9);
            if (state.Step == 3) cancellation.Cancel();
        }

        Assert.False(heated.Solve(new SolveOptions { OutputFolder = folder, OnStep = Watch }, cancellation.Token).Finished);
        Assert.Throws<InvalidOperationException>(() => seen[0].Evaluate([0.5, 0.5]));
        Assert.True(heated.Solve(new SolveOptions { OutputFolder = folder, OnStep = Watch, Resume = true }).Finished);

        Assert.Equal(Enumerable.Range(1, 10), seen.Select(state => state.Step));
        Assert.Equal(1.25, JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "summary.json"))).GetProperty("norms").GetProperty("u_l2").GetDouble(), 1e-9);
        Directory.Delete(folder, recursive: true);
    }

    [Fact]
    public void FailuresCarryTheProgramsExitCodes()
    {
        Assert.Equal(2, Assert.Throws<SplitLsqException>(() => SolverCase.Load("absent.toml")).ExitCode);
        Assert.Equal(2, Assert.Throws<SplitLsqException>(() => Square.With("equation.sorce", 1).Solve()).ExitCode);
        var thrown = Assert.Throws<SplitLsqException>(() => Square.With("equation.source", (x, y, z) => throw new TimeoutException()).Solve());
        Assert.Equal(1, thrown.ExitCode);
        Assert.IsType<TimeoutException>(thrown.InnerException);
    }
}
