using System.Globalization;
using SplitLsq.Formulas;
using static SplitLsq.Formulas.FormulaParser;

namespace SplitLsq.Unit.Formulas;

/// <summary>Random expressions, each made at once as text and as plain C#, which gives the expected values.</summary>
public class FormulaProperties
{
    private const int Sum = 0, Product = 1, Sign = 2, Atom = 3;

    private static readonly (string Pattern, Func<double, double> Value)[] SmoothFunctions =
    [
        ("sin(_)", Math.Sin), ("cos(_)", Math.Cos), ("atan(_)", Math.Atan), ("tanh(_)", Math.Tanh), ("exp(sin(_))", a => Math.Exp(Math.Sin(a))),
        ("log(2 + cos(_))", a => Math.Log(2 + Math.Cos(a))), ("log10(1 + (_)²)", a => Math.Log10(1 + a * a)), ("sqrt(1 + (_)^2)", a => Math.Sqrt(1 + a * a)),
        ("asin(sin(_)/2)", a => Math.Asin(Math.Sin(a) / 2)), ("acos(sin(_)/2)", a => Math.Acos(Math.Sin(a) / 2)), ("tan(cos(_))", a => Math.Tan(Math.Cos(a))),
        ("sinh(cos(_))", a => Math.Sinh(Math.Cos(a))), ("cosh(cos(_))", a => Math.Cosh(Math.Cos(a))), ("(sin(_)**3)", a => Math.Pow(Math.Sin(a), 3)),
        ("((2 + sin(_))^-2.5)", a => Math.Pow(2 + Math.Sin(a), -2.5)), ("erf(_)", MathNet.Numerics.SpecialFunctions.Erf), ("erfc(_)", MathNet.Numerics.SpecialFunctions.Erfc),
    ];

    [Fact]
    public void TextParsesAndEvaluatesInBatchesAsPlainCodeDoes() => Dice.Repeat(200, dice =>
    {
        Expression[] expressions = [.. Enumerable.Range(0, 1 + dice.Below(3)).Select(_ => Draw(dice, 4, kinks: true))];
        int count = dice.Pick(1, 7, 48, 131);
        double t = dice.Between(0, 1);
        double[][] rows = [.. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, count).Select(_ => dice.Between(-1, 1)).ToArray())];
        var results = new double[expressions.Length * count];
        new FormulaProgram([.. expressions.Select(expression => Parse(expression.Text))]).Evaluate(rows[0], rows[1], rows[2], t, rows[3], results);
        for (int k = 0; k < results.Length; k++)
        {
            int i = k % count;
            AssertNear(expressions[k / count], expressions[k / count].Value([rows[0][i], rows[1][i], rows[2][i], t, rows[3][i]]), results[k], 1e-11);
        }
    });

    [Fact]
    public void DerivativesMatchFiniteDifferences() => Dice.Repeat(500, dice =>
    {
        var expression = Draw(dice, 3, kinks: true);
        double[] p = [.. Enumerable.Range(0, 5).Select(_ => dice.Between(-1, 1))];
        int variable = dice.Below(5);
        double Shifted(double by) => expression.Value([.. p.Select((value, i) => i == variable ? value + by : value)]);

        // The step is so short that a kink seldom lies within it; when one does, it is on one side only.
        const double H = 1e-6;
        double computed = Parse(expression.Text).Derivative((Variable)variable).At(p[0], p[1], p[2], p[3], p[4]);
        double[] differences = [.. new[] { H, -H }.Select(h => (4 * Shifted(h) - 3 * Shifted(0) - Shifted(2 * h)) / (2 * h))];
        AssertNear(expression, differences.MinBy(difference => Math.Abs(difference - computed)), computed, 1e-6);
    });

    [Fact]
    public void TimeIntegralsMatchSimpsonsRule() => Dice.Repeat(150, dice =>
    {
        const int Intervals = 400;
        const double End = 0.4;
        var expression = Draw(dice, 3, kinks: false);
        double[] p = [.. Enumerable.Range(0, 4).Select(_ => dice.Between(-1, 1))];
        double simpson = End / Intervals / 3 * Enumerable.Range(0, Intervals + 1)
            .Sum(i => (i % Intervals == 0 ? 1 : 2 + 2 * (i % 2)) * expression.Value([p[0], p[1], p[2], End * i / Intervals, p[3]]));
        AssertNear(expression, simpson, Parse(expression.Text).IntegralOverTime().At(p[0], p[1], p[2], End, p[3]), 1e-8);
    });

    [Fact]
    public void MutatedTextGivesAFormulaOrAnInputError() => Dice.Repeat(600, dice =>
    {
        string text = dice.Mutate(Draw(dice, 3, kinks: true).Text);
        Dice.AssertResultOrRefusal(text, () => Parse(text).IntegralOverTime().Derivative(Variable.X).At(1, 2, 3, 4, 5));
    });

    private static void AssertNear(Expression expression, double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(expected - actual) <= tolerance * (1 + Math.Abs(expected)), $"{expression.Text}: expected {expected}, got {actual}.");

    /// <summary>The text has only the brackets that precedence needs.</summary>
    private static Expression Draw(Dice dice, int depth, bool kinks)
    {
        if (depth == 0 || dice.Below(8) == 0)
        {
            int variable = dice.Below(7);
            double number = dice.Pick(0, 1, 2, dice.Between(0, 2));
            return variable < 5 ? new("xyztu"[variable].ToString(), Atom, p => p[variable]) : new(number.ToString(CultureInfo.InvariantCulture), Atom, _ => number);
        }

        Expression a = Draw(dice, depth - 1, kinks), b = Draw(dice, depth - 1, kinks);
        var (pattern, function) = dice.Pick(SmoothFunctions);
        return dice.Below(kinks ? 14 : 10) switch
        {
            0 => new($"{a.Text} + {b.In(Product)}", Sum, p => a.Value(p) + b.Value(p)),
            1 => new($"{a.Text} - {b.In(Product)}", Sum, p => a.Value(p) - b.Value(p)),
            2 => new($"{a.In(Product)}*{b.In(Sign)}", Product, p => a.Value(p) * b.Value(p)),
            3 => new($"{a.In(Product)}/(1 + {b.In(Atom)}^2)", Product, p => a.Value(p) / (1 + b.Value(p) * b.Value(p))),
            4 => new($"-{a.In(Sign)}", Sign, p => -a.Value(p)),
            5 => new($"(2 + sin({a.Text}))^-cos({b.Text})", Sign, p => Math.Pow(2 + Math.Sin(a.Value(p)), -Math.Cos(b.Value(p)))),
            6 => new($"atan2({a.Text}, 2 + sin({b.Text}))", Atom, p => Math.Atan2(a.Value(p), 2 + Math.Sin(b.Value(p)))),
            10 => new($"min({a.Text}, {b.Text})", Atom, p => Math.Min(a.Value(p), b.Value(p))),
            11 => new($"max(abs({a.Text}), {b.Text})", Atom, p => Math.Max(Math.Abs(a.Value(p)), b.Value(p))),
            12 => new($"if(x < y and not z >= u or t > 0.9, {a.Text}, {b.Text})", Atom, p => (p[0] < p[1] && p[2] < p[4]) || p[3] > 0.9 ? a.Value(p) : b.Value(p)),
            13 => new($"mod({a.Text} + 0.123, 0.7)", Atom, p => ((a.Value(p) + 0.123) % 0.7 + 0.7) % 0.7),
            _ => new(pattern.Replace("_", a.Text), Atom, p => function(a.Value(p))),
        };
    }

    private sealed record Expression(string Text, int Precedence, Func<double[], double> Value)
    {
        public string In(int precedence) => Precedence < precedence ? $"({Text})" : Text;
    }
}
