using SplitLsq.Formulas;
using static SplitLsq.Formulas.FormulaParser;
using static SplitLsq.Unit.Formulas.Sampling;

namespace SplitLsq.Unit.Formulas;

public class ProgramTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(48)]
    [InlineData(301)]
    public void EveryKindOfOutputLandsInItsRow(int count)
    {
        double[] x = [.. Enumerable.Range(1, count).Select(i => (double)i)];
        var program = new FormulaProgram(Parse("x*x + y"), 7, Parse("x"), Parse("2*t"), Parse("(x*x + y) * t"), Parse("x*x + y"), Parse("u"));
        var results = new double[7 * count];
        foreach (double t in new[] { 0.0, 3, 3, 5 })
        {
            program.Evaluate(x, [], [], t, [], results);
            Func<double, double>[] rows = [v => v * v, _ => 7, v => v, _ => 2 * t, v => v * v * t, v => v * v, _ => 0];
            Assert.Equal(rows.SelectMany(row => x.Select(row)), results);
        }
    }

    [Theory]
    [InlineData("if(x > 0, sqrt(x), 1)", -4, 1)]
    [InlineData("if(x <= 0, 1, log(x))", 0, 1)]
    [InlineData("sqrt(x)", -4, double.NaN)]
    [InlineData("max(sqrt(x), 1)", -4, double.NaN)]
    [InlineData("min(1, sqrt(x))", -4, double.NaN)]
    [InlineData("exp(x)", double.NaN, double.NaN)]
    [InlineData("exp(x)", -1e4, 0)]
    [InlineData("exp(x)", double.NegativeInfinity, 0)]
    [InlineData("exp(x)", 1e4, double.PositiveInfinity)]
    [InlineData("log(x)", 0, double.NegativeInfinity)]
    [InlineData("sin(x)", double.PositiveInfinity, double.NaN)]
    [InlineData("x^-2", 0, double.PositiveInfinity)]
    [InlineData("x^3", -2, -8)]
    public void NonFiniteValuesPassThroughButNotFromAnUnusedBranch(string text, double x, double expected) =>
        Assert.Equal(expected, Parse(text).At(x));

    [Fact]
    public void VectorFunctionsAgreeWithTheScalarOnesOverTheirRange()
    {
        var sizes = Enumerable.Range(1, 20_000).SelectMany(i => new[] { Math.Pow(10, i / 500.0 - 25), i * Math.PI / 4, i * 0.0355, i * 49.9 });
        double[] x = [0, 709.78, .. sizes.Order().SelectMany(size => new[] { size, -size })];
        var results = new double[4 * x.Length];
        new FormulaProgram(Parse("sin(x)"), Parse("cos(x)"), Parse("log(x)"), Parse("exp(max(x, -700))")).Evaluate(x, [], [], 0, [], results);
        Func<double, double>[] functions = [Math.Sin, Math.Cos, Math.Log, v => Math.Exp(Math.Max(v, -700))];
        foreach (var (expected, actual) in functions.SelectMany(function => x.Select(function)).Zip(results))
            AssertClose(expected, actual, 5e-16);
    }

    [Fact]
    public void WhatDependsOnTimeAloneIsEvaluatedOncePerTime()
    {
        int calls = 0;
        var program = new FormulaProgram(Formula.FromDelegate((_, _, _, t, _) => t + 0 * calls++, Variable.T) * Parse("x"));
        foreach (double t in new[] { 1.0, 1, 1, 2, 2 })
            program.Evaluate(new double[64], [], [], t, [], new double[64]);
        Assert.Equal(2, calls);
    }

    [Fact]
    public void EvaluatingAllocatesNothing()
    {
        var program = new FormulaProgram(Parse("if(x < t, exp(x), tanh(x)) * cos(t)"), Formula.FromDelegate((x, _, _, _, _) => x, Variable.X));
        double[] x = new double[203], results = new double[406];
        program.Evaluate(x, x, x, 0, x, results);
        long before = GC.GetAllocatedBytesForCurrentThread();
        program.Evaluate(x, x, x, 1, x, results);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ShortSpansAreRefused()
    {
        var program = new FormulaProgram(Parse("x"), Parse("y"));
        Assert.Throws<ArgumentException>(() => program.Evaluate(new double[8], [], [], 0, [], new double[15]));
        Assert.Throws<ArgumentException>(() => program.Evaluate(new double[8], new double[7], [], 0, [], new double[16]));
    }
}
