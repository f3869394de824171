using SplitLsq.Formulas;

namespace SplitLsq.Unit.Formulas;

internal static class Sampling
{
    public static double At(this Formula formula, double x = 0, double y = 0, double z = 0, double t = 0, double u = 0)
    {
        var result = new double[1];
        new FormulaProgram(formula).Evaluate([x], [y], [z], t, [u], result);
        return result[0];
    }

    public static void AssertClose(double expected, double actual, double tolerance = 1e-13)
    {
        if (!expected.Equals(actual) && !(Math.Abs(expected - actual) / Math.Abs(expected) <= tolerance))
            Assert.Fail($"Expected {expected}, got {actual}.");
    }
}
