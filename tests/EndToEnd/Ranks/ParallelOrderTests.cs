using SplitLsq.EndToEnd.Harness;
using SplitLsq.Shared;
using Xunit.Abstractions;

namespace SplitLsq.EndToEnd.Ranks;

public class ParallelOrderTests(ITestOutputHelper output)
{
    public static TheoryData<string> Rows => OrderTable.Names(row => row.Ranks > 1);

    [Theory]
    [MemberData(nameof(Rows))]
    public void ErrorsFallAtTheOrderOfTheory(string row)
    {
        using var sandbox = new Sandbox();
        OrderTable.Rows[row].Check(ErrorsOf, output.WriteLine);

        (double, double) ErrorsOf(Trial trial)
        {
            var results = sandbox.Solve(trial.WriteTo(sandbox.Folder), OrderTable.Rows[row].Ranks);
            return (results["errors.u_l2"], results["errors.flux_l2"]);
        }
    }

    // The Courant number is |d| Δ/h = 4.7.
    [Fact]
    public void FeetKeepTheirOrderWithInflowAtLongSteps()
    {
        using var sandbox = new Sandbox();
        var trial = new Trial(new ShuffledMesh("triangle", 32)) { Steps = 10 }.WithScheme("ohm-shin").WithElements(2, 1).WithFlow("1.3", "0.7").With(
            "equation.exact = 'sin(2*x + y - t)*exp(-t/2) + x*y'", "equation.diffusion = 0.01", "time.end = 1");
        var coarse = sandbox.Solve(trial.WriteTo(sandbox.Folder));
        Agreement.AssertSame(coarse, sandbox.Solve(trial.WriteTo(sandbox.Folder), ranks: 6));

        var fine = sandbox.Solve(trial.Halved().WriteTo(sandbox.Folder));
        double Order(string error) => Math.Log2(coarse[error] / fine[error]);
        output.WriteLine($"Orders {Order("errors.u_l2"):F2} and {Order("errors.flux_l2"):F2}.");
        Assert.InRange(Order("errors.u_l2"), 1.7, 2.3);
    }
}
