using SplitLsq.Formulas;
using SplitLsq.Input;
using static SplitLsq.Unit.Formulas.Sampling;

namespace SplitLsq.Unit.Formulas;

public class ParserTests
{
    [Theory]
    [InlineData("1 + 2*x - y/4", 4.25)]
    [InlineData("-x^2", -4)]
    [InlineData("x^y^2", 512)]
    [InlineData("x**-1", 0.5)]
    [InlineData("12/x/y", 2)]
    [InlineData("z - y - x", 0)]
    [InlineData("1.5e1 + .5 + 1.0D-1 + 2.", 17.6)]
    [InlineData("1 < x < y", 1)]
    [InlineData("1 < y < x", 0)]
    [InlineData("(x <= 2) + (x >= 3) + (x == 2) + (x != 2) + (x > 1)", 3)]
    [InlineData("x > 5 and y > 5 or not z > 5", 1)]
    [InlineData("x and y", 1)]
    [InlineData("if(t < 1, u, z)", -1)]
    [InlineData("mod(-7, y) + floor(-t) + abs(u)", 2)]
    [InlineData("min(z, x, y) + max(x, y)", 5)]
    [InlineData("log10(z*x) + log(exp(y)) + sqrt(8*x)", 8)]
    [InlineData("atan2(x, -2) / pi", 0.75)]
    [InlineData("asin(t) + acos(t) + 2*atan(-u)", Math.PI)]
    [InlineData("cosh(x)^2 - sinh(x)^2 + tan(pi*t/2)", 2)]
    [InlineData("erf(t)", 0.5204998778130465)]
    [InlineData("erfc(z)", 1.5374597944280349e-12)]
    [InlineData("Sin(PI*t) + COS(π)·x", -1)]
    [InlineData("−x² + y³ × 10⁻¹", -1.3)]
    [InlineData("x\u00A0≤ 2 AND y ≠ 2", 1)]
    public void FormulasHaveTheirUsualMeaning(string text, double expected) =>
        AssertClose(expected, FormulaParser.Parse(text).At(x: 2, y: 3, z: 5, t: 0.5, u: -1));

    [Theory]
    [InlineData("", "column 1", "the formula ends")]
    [InlineData("2x", "column 2", "write *")]
    [InlineData("0,5*x", "column 2", "decimal mark")]
    [InlineData("1 + sine(x)", "column 5", "Did you mean 'sin'?")]
    [InlineData("ln(x)", "column 1", "Write log.")]
    [InlineData("2*kapa", "column 3", "Did you mean 'kappa'?")]
    [InlineData("1 + T", "column 5", "The time is t")]
    [InlineData("(x + 1", "column 7", "expected ')'")]
    [InlineData("sin x", "column 1", "is a function")]
    [InlineData("atan2(x)", "column 1", "takes 2 arguments, not 1")]
    [InlineData("x = 1", "column 3", "write ==")]
    [InlineData("1e999", "column 1", "not a finite number")]
    [InlineData("1.2.3", "column 1", "not a finite number")]
    public void ErrorsGiveTheColumnAndTheCause(string text, string column, string cause)
    {
        var error = Assert.Throws<InputException>(() => FormulaParser.Parse(text, new Dictionary<string, Formula> { ["kappa"] = 1 }));
        Assert.StartsWith(column + " ", error.Message, StringComparison.Ordinal);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("sin(", ")")]
    [InlineData("-", "")]
    [InlineData("not ", "")]
    [InlineData("x^", "")]
    public void NestingStopsAtTwoHundredLevels(string open, string close)
    {
        string Nested(int depth) => string.Concat(Enumerable.Repeat(open, depth)) + "x" + string.Concat(Enumerable.Repeat(close, depth));
        Assert.True(double.IsFinite(FormulaParser.Parse(Nested(200)).Derivative(Variable.X).Derivative(Variable.X).At(x: 0.9)));
        Assert.Contains("200 levels", Assert.Throws<InputException>(() => FormulaParser.Parse(Nested(201))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TheLongestSumNeedsNoDeepStack()
    {
        string longest = string.Join('+', Enumerable.Repeat("x*t", 5000)) + " ";
        double value = 0;
        var thread = new Thread(() => value = FormulaParser.Parse(longest).IntegralOverTime().Derivative(Variable.X).At(t: 2), 256 << 10);
        thread.Start();
        thread.Join();
        Assert.Equal(10_000, value);
        Assert.Contains("limit is 20000", Assert.Throws<InputException>(() => FormulaParser.Parse(longest + " ")).Message, StringComparison.Ordinal);
    }
}
