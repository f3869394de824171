using SplitLsq.Unit.Cases;
using SplitLsq.Unit.Formulas;
using static System.FormattableString;

namespace SplitLsq.Unit.Schemes;

/// <summary>Problems drawn at random, with steps from a thousandth of the body's time of diffusion to a thousand times it.</summary>
public class AnyStepProperties
{
    private static readonly string[] Shapes = ["interval", "triangle", "quadrilateral", "tetrahedron", "hexahedron"];

    // A closed body gains just what its source and its heated face give, whatever its coefficients are.
    [Fact]
    public void EnergyBalances() => Dice.Repeat(40, dice =>
    {
        (string text, double end) = Draw(dice, isLinear: dice.Pick(false, true));
        (double source, double flux) = (dice.Between(0, 2), dice.Between(0, 2));
        var solved = Solve(
            text,
            Invariant($"equation.source=if(0.31 < t / {end:R} < 0.36, {20 * source / end:R}, 0)"), Invariant($"boundary.xmin.flux={-flux / end:R}"));
        var balance = solved.Simulation.Record.Balance;
        Assert.Equal(source + flux, balance.Stored, 1e-4);
        Assert.Equal(0, balance.Imbalance, 1e-4);
    });

    // The data span 0 to 3. A coarse mesh and BDF2 at given steps overshoot, but by a bounded share.
    [Fact]
    public void NothingBlowsUp() => Dice.Repeat(40, dice =>
    {
        (string text, _) = Draw(dice, isLinear: dice.Pick(false, true), flows: dice.Pick(false, true));
        var solved = Solve(text, "boundary.xmin.value=3", "boundary.xmax={ transfer = 5, ambient = 0 }", $"equation.source={-dice.Below(2)}*u");
        var extremes = solved.Simulation.Totals.Progress.Extremes;
        Assert.InRange(extremes.Low, -1.5, 3);
        Assert.InRange(extremes.High, 0, 4.5);
    });

    [Fact]
    public void AConstantAddedToALinearProblemChangesNoFlux() => Dice.Repeat(30, dice =>
    {
        (string text, _) = Draw(dice, isLinear: true, flows: dice.Pick(false, true), scheme: dice.Pick("bdf2", "auto"));
        double[] Outflows(double datum) => Solve(
            text, Invariant($"parameters.datum={datum:R}"), "boundary.xmin.value=datum + 3", "boundary.xmax={ transfer = 5, ambient = 'datum' }").Simulation.Record.Outflow;
        (double[] plain, double[] raised) = (Outflows(0), Outflows(Math.Pow(10, dice.Between(2, 6))));
        double largest = plain.Max(Math.Abs);
        Assert.Equal(plain, raised, (a, b) => Math.Abs(a - b) <= 1e-5 * largest);
    });

    private static Solving Solve(string text, params string[] changes) =>
        new Solving(SampleCases.Document(text, changes)).Finish();

    private static (string Text, double End) Draw(Dice dice, bool isLinear, bool flows = false, string? scheme = null)
    {
        string shape = dice.Pick(Shapes);
        int dimension = (Array.IndexOf(Shapes, shape) + 3) / 2, steps = 2 + dice.Below(5);
        double end = steps * Math.Pow(10, dice.Between(-3, 3));
        string Each(string value) => $"[{string.Join(", ", Enumerable.Repeat(value, dimension))}]";
        string capacity = isLinear ? dice.Pick("1", "if(x < 0.5, 10, 1)") : dice.Pick("1 + u^2", "1 + if(1.2 < u < 1.25, 30, 0)");
        string diffusion = isLinear ? dice.Pick("1 + x", "if(x < 0.5, 1, 100)") : dice.Pick("exp(u)", "if(u < 1.5, 2, 0.5)");
        string text = Invariant($$"""
            parameters.datum = 0
            mesh = { box = [{{Each("0")}}, {{Each("1")}}], cells = {{(dimension == 1 ? 24 : dimension == 2 ? 6 : 2)}}, shape = "{{shape}}" }
            elements.u = {{(dimension == 3 ? 1 : 1 + dice.Below(2))}}
            time = { end = {{end:e16}}, steps = {{steps}}, scheme = "{{scheme ?? dice.Pick("auto", "bdf2")}}" }
            [equation]
            capacity = "{{capacity}}"
            diffusion = "{{diffusion}}"
            initial = "datum + 1 + x^2"
            velocity = {{Each(flows ? dice.Pick("1", "30") : "0")}}
            """);
        return (text, end);
    }
}
