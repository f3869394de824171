using SplitLsq.Runs;

namespace SplitLsq.Unit.Runs;

public sealed class LayoutAdviceTests
{
    // 2 s and 8 s side by side take 8 s; shared by two ranks they take 5 s.
    [Fact]
    public void UnequalHalvesOnTwoRanksShouldShare() =>
        Assert.Equal("With --layout shared the steps would take about 38 % less time.", LayoutAdvice.For(2, 1, new() { Total = 8, U = 2 }, new() { Total = 8, Flux = 8 }));

    [Fact]
    public void EqualHalvesNeedNoAdvice() => Assert.Null(LayoutAdvice.For(2, 1, new() { Total = 5, U = 5 }, new() { Total = 5, Flux = 5 }));

    // Each solve talks for 4 s and computes for 4 s on 8 ranks. On 4 ranks each takes 12 s, side by side, against 16 s in turn.
    [Fact]
    public void SolvesThatWaitOnMessagesShouldOverlap()
    {
        var all = new RankUsage { Total = 16, U = 8, Flux = 8, Reduction = 8 };
        Assert.Equal("With --layout split --u-ranks 4 the steps would take about 25 % less time.", LayoutAdvice.For(8, 8, all, all));
    }

    // Both talk for 4 s. u computes for 8 core-seconds and the flux for 24, which 2 and 6 ranks do in 4 s.
    [Fact]
    public void AGroupThatIsTooLargeShouldShrink() => Assert.Equal(
        "With --u-ranks 2 the steps would take about 20 % less time.",
        LayoutAdvice.For(8, 4, new() { Total = 10, U = 6, Halo = 4 }, new() { Total = 10, Flux = 10, Halo = 4 }));
}
