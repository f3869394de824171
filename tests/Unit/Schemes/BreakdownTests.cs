using SplitLsq.Algebra;
using SplitLsq.Shared;

namespace SplitLsq.Unit.Schemes;

public class BreakdownTests
{
    // The body warms evenly, as u = t, so the coefficient's sign changes at t = 0.62 on the right, and never on the left.
    [Theory]
    [InlineData("rui-4", "diffusion", "is not positive", "0.8")]
    [InlineData("yang-1", "diffusion", "is not positive", "0.7")]
    [InlineData("yang-2", "diffusion", "is not positive", "0.7")]
    [InlineData("bdf2", "memory", "is negative", "0.7")]
    [InlineData("ohm-shin", "relaxation", "is negative", "0.7")]
    public void ACoefficientThatTurnsNegativeIsNamedWithPlaceAndTime(string scheme, string coefficient, string cause, string time)
    {
        var solving = Solving.Start(new Trial(new ShuffledMesh("triangle", 4)) { Steps = 10 }.WithScheme(scheme).With(
            "time.end = 1", "equation.source = 1", $"region.right.{coefficient} = '0.62 - u'"));
        string message = Assert.Throws<SolveException>(solving.Finish).Message;
        Assert.Matches($@"trial\.toml:\d+: region\.right\.{coefficient} {cause} at \(0\.[5-9]\d*, 0\.\d+\), t = {time}, where u = 0\.7: it is -0\.08\.$", message);
    }

    [Theory]
    [InlineData(0.2, 0, true)]
    [InlineData(0.2, 1, false)]
    [InlineData(0, 0, false)]
    public void WarpedHexahedraDrawAWarningAtTheLowestIndex(double zigzag, int index, bool warns)
    {
        var plan = Solving.Start(new Trial(new ShuffledMesh("hexahedron", 4) { Zigzag = zigzag }).WithElements(1, index)).Plan;
        Assert.Equal(warns, plan.Warnings.Any(warning => warning.Contains("are warped", StringComparison.Ordinal)));
    }
}
