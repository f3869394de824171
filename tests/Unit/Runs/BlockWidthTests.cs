using SplitLsq.Parallel;
using SplitLsq.Runs;
using SplitLsq.Schemes;
using SplitLsq.Unit.Cases;

namespace SplitLsq.Unit.Runs;

public class BlockWidthTests
{
    private const string Large = "mesh = { box = [[0, 0], [1, 1]], cells = 500 }\ntime = { end = 1, steps = 50, scheme = 'rui-1' }";

    [Fact]
    public void BlocksShrinkAsTheMemoryDoes()
    {
        var plan = Plan();
        int[] widths = [.. Enumerable.Range(0, 200).Select(step => plan.BlockWidth(With((1 + step / 100.0) * plan.Cost.MemoryBytes(1)), asked: null))];
        Assert.Equal(widths.Order(), widths);
        Assert.Equal((1, BlockRules.WidestBlock), (widths[0], widths[^1]));
        Assert.Contains(BlockRules.NarrowestBlock, widths);
    }

    [Theory]
    [InlineData("time.scheme=rui-2")]
    [InlineData("time.scheme=independent-2")]
    [InlineData("equation.diffusion=1+t")]
    public void AFluxWithAHistoryOrAChangingMatrixHasNone(string setting) => Assert.Equal(1, Plan(setting).BlockWidth(With(1e12), asked: 8));

    private static RunPlan Plan(params string[] settings) => RunPlan.Make(SampleCases.Document(Large, settings), Communicator.Alone(), 1, new());

    private static Cluster With(double bytes) => new([new Seat("node", 1)], [new Node("node", 1, 1, bytes, double.PositiveInfinity)]);
}
