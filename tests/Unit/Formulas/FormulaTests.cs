using SplitLsq.Formulas;
using static SplitLsq.Formulas.FormulaParser;
using static SplitLsq.Unit.Formulas.Sampling;

namespace SplitLsq.Unit.Formulas;

public class FormulaTests
{
    [Theory]
    [InlineData("0 + 1*x^1/1 - 0*y", "x")]
    [InlineData("sin(x*y) - sin(x*y)", "0")]
    [InlineData("if(2 > 1, --u, t)", "u")]
    [InlineData("(2^3 + 1) * z", "9*z")]
    public void FormulasAreSimplifiedAsTheyAreBuilt(string text, string simple) => Assert.Equal(Parse(simple), Parse(text));

    [Fact]
    public void SharingKeepsDerivativesSmall()
    {
        // Written out, this has 2^200 terms.
        var formula = Formula.Of(Variable.X);
        for (int i = 0; i < 200; i++)
            formula = (formula + formula) / 2 * Parse("exp(y)");
        var derivative = formula.Derivative(Variable.Y).Derivative(Variable.Y);
        Assert.InRange(FormulaWalk.Nodes(derivative).Count, 200, 5000);
        AssertClose(3 * 200 * 200, derivative.At(x: 3));
    }

    [Theory]
    [InlineData("x", "x*t")]
    [InlineData("x*t^2*y - 3*sqrt(t)", "x*y*t^3/3 - 2*t^1.5")]
    [InlineData("sin(x) * exp(-300*t) / y", "sin(x)/y * (1 - exp(-300*t))/300")]
    [InlineData("-(cos(500*t + x) + sin(400*t)) * y", "-((sin(500*t + x) - sin(x))/500 + (1 - cos(400*t))/400) * y")]
    [InlineData("sinh(2*t) + cosh(t - x)", "(cosh(2*t) - 1)/2 + sinh(t - x) + sinh(x)")]
    [InlineData("exp(1e-20*t)", "t")]
    [InlineData("t * exp(-t) * x", "x * (1 - (1 + t)*exp(-t))")]
    [InlineData("sin(10*x*t)", "(1 - cos(10*x*t))/(10*x)")]
    [InlineData("1/(1 + x + t)", "log((1 + x + t)/(1 + x))")]
    public void TimeIntegralsAndTheirDerivativesMatchTheTables(string integrand, string integral)
    {
        Formula computed = Parse(integrand).IntegralOverTime(), known = Parse(integral);
        AssertClose(known.At(0.7, 1.3, t: 3), computed.At(0.7, 1.3, t: 3), 1e-11);
        AssertClose(known.Derivative(Variable.X).At(0.7, 1.3, t: 3), computed.Derivative(Variable.X).At(0.7, 1.3, t: 3), 1e-11);
        Assert.Equal(Parse(integrand).At(0.7, 1.3, t: 3), computed.Derivative(Variable.T).At(0.7, 1.3, t: 3), 1e-11);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(1e6)]
    public void DelegatesAreDifferentiatedAtAnyScale(double length)
    {
        var wrapped = Formula.FromDelegate((x, _, _, _, u) => Math.Exp(x / length) * u, Variable.X, Variable.U);
        var formula = DelegateFunction.ScaleSteps(wrapped, [length, 1, 1, 1]).Substitute(Variable.U, Parse("2 + t"));
        AssertClose(3 / length, formula.Derivative(Variable.X).At(t: 1), 1e-10);
        AssertClose(3 / length / length, formula.Derivative(Variable.X).Derivative(Variable.X).At(t: 1), 1e-8);
        AssertClose(Math.E, formula.Derivative(Variable.T).At(x: length), 1e-10);
        Assert.Equal(0, formula.Derivative(Variable.Y).ConstantValue);
    }

    [Fact]
    public void TimeCanDifferFromPointToPoint()
    {
        var formula = Formula.FromDelegate((x, _, _, t, _) => x * t, Variable.X, Variable.T) + Parse("t^2");
        var results = new double[2];
        new FormulaProgram(formula.Substitute(Variable.T, Formula.Of(Variable.U))).Evaluate([1, 2], [], [], 100, [3, 4], results);
        Assert.Equal([12, 24], results);
    }
}
