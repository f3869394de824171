using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;

namespace SplitLsq.Unit.Formulas;

public class EnclosureProperties
{
    public static TheoryData<string> Formulas =>
    [
        "sin(3*x) * cos(t) - x^3 + tan(x / 4)", "exp(-(x - t)^2) / (2 + tanh(t))", "if(x < t and t < 1, abs(x), max(x, t)^2)",
        "mod(t, 0.7) + atan2(x, 5 + t) + erf(x) * cosh(t)", "sqrt(x^2 + 1) * log(4 + t) + (3 + x)^t + 1 / (x - 5)^3",
    ];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void EveryValueLiesInTheEnclosure(string text) => Dice.Repeat(200, dice =>
    {
        var formula = FormulaParser.Parse(text);
        Bounds x = Bounds.Between(dice.Between(-2, 2), dice.Between(-2, 2)), t = Bounds.Between(dice.Between(-2, 2), dice.Between(-2, 2));
        var bounds = new IntervalProgram(formula).Over([x, 0, 0, t, 0]).Values;
        var value = new double[1];
        new FormulaProgram(formula).Evaluate([dice.Between(x.Low, x.High)], [], [], dice.Between(t.Low, t.High), [], value);
        Assert.InRange(value[0], bounds.Low - 1e-12, bounds.High + 1e-12);
    });

    // The fourth difference of a cubic is zero, so that of the formula is at most 16 times its distance from one.
    [Theory]
    [MemberData(nameof(Formulas))]
    public void NoFormulaIsFurtherFromAPolynomialThanItsGap(string text)
    {
        var formula = FormulaParser.Parse(text).Substitute(Variable.T, Formula.Of(Variable.Y));
        var gaps = new PolynomialGap(formula, highestDegree: 3, reach: 2);
        Dice.Repeat(200, dice =>
        {
            double size = Math.Pow(10, dice.Between(-2, 0));
            double[] Near(double centre) => [.. Enumerable.Range(0, 3).Select(_ => centre + dice.Between(-size, size))];
            double[] x = Near(dice.Between(-1, 1)), y = Near(dice.Between(-1, 1));
            var nearness = gaps.In(x, y, [0, 0, 0]);
            double[] values = [.. Enumerable.Range(0, 5).Select(i => formula.At(double.Lerp(x[0], x[1], i / 4.0), double.Lerp(y[0], y[1], i / 4.0)))];
            Assert.All(values, value => Assert.InRange(value, nearness.Range.Low - 1e-8, nearness.Range.High + 1e-8));
            Assert.InRange(Math.Abs(values[0] - 4 * values[1] + 6 * values[2] - 4 * values[3] + values[4]), 0, 16 * nearness.Gap + 1e-12);
        });
    }

    [Theory]
    [InlineData("if(x + y < 1, 10, 1)", 0)]
    [InlineData("if(y > 1 - x, 7, 3 + x * y^2)", 3)]
    public void AJumpAlongASideBelongsToTheNeighbour(string text, int degree)
    {
        var nearness = new PolynomialGap(FormulaParser.Parse(text), highestDegree: 4, reach: 1).In([0, 1, 0], [0, 0, 1 + 1e-12], [0, 0, 0]);
        Assert.Equal((degree, 0), (nearness.Degree, nearness.Gap));
    }

    [Theory]
    [InlineData("if(12.34 < t < 12.3401, 1e4, 0)", 1)]
    [InlineData("exp(-((t - 77.7) / 1e-4)^2) / 1e-4", 1.7724538509)]
    [InlineData("1e-3 / (1e-6 + (t - 50)^2)", 3.1415526536)]
    [InlineData("max(0, 1 - abs(t - 3.3) / 0.01)", 0.01)]
    [InlineData("if(mod(t, 1) < 0.001, 1, 0)", 0.1)]
    public void APulseIsIntegratedBetweenItsCuts(string text, double integral)
    {
        var program = new IntervalProgram(FormulaParser.Parse(text));
        double[] ends = [0, .. new Features(program, Variable.T, new(0, 100), new(0, 100), 1e-13).Cuts, 100];
        double Over(double a, double b) =>
            Pieces.Gauss.Sum(node => (b - a) * node.Weight * program.Along(Variable.T, double.Lerp(a, b, node.Place)).Values.Low);
        Assert.Equal(1, ends.Zip(ends[1..], Over).Sum() / integral, 1e-4);
    }

    [Theory]
    [InlineData("if(x < 0.5 and t < 1, 3 * t, sin(x)) - x * cos(t) / (2 + t)")]
    [InlineData("(x + t) * (1 - x * t)")]
    public void SeparateTermsAddUpToTheFormula(string text) => Dice.Repeat(50, dice =>
    {
        var formula = FormulaParser.Parse(text);
        var sum = Separation.Terms(formula)!.Aggregate(Formula.Constant(0), (all, term) => all + term.InTime * term.Steady);
        var values = new double[2];
        new FormulaProgram(formula, sum).Evaluate([dice.Between(0, 1)], [], [], dice.Between(0, 2), [], values);
        Assert.Equal(values[0], values[1], 1e-12);
    });
}
