using SplitLsq.Memory;
using SplitLsq.Unit.Formulas;

namespace SplitLsq.Unit.Memory;

public class PagesTests
{
    private const int Megabyte = 1 << 20;

    [Fact]
    public void ArraysStartAsZerosWhereOthersHaveBeen() => Dice.Repeat(20, dice =>
    {
        byte[] array = Pages.Allocate<byte>(dice.Below(dice.Pick(1, 3, 9) * Megabyte));
        Assert.Equal(-1, array.AsSpan().IndexOfAnyExcept((byte)0));
        Array.Fill(array, (byte)1);
        GC.Collect();
    });

    [Fact]
    public void ReleasingHandsBackTheMiddleAndSparesTheNeighbours() => Dice.Repeat(30, dice =>
    {
        byte[] array = Pages.Allocate<byte>(12 * Megabyte);
        Array.Fill(array, (byte)1);
        int first = dice.Below(3 * Megabyte), end = first + dice.Below(dice.Pick(2, 9) * Megabyte);
        Pages.Release(array.AsSpan(first..end));
        Assert.Equal(-1, array.AsSpan(..first).IndexOf((byte)0));
        Assert.Equal(-1, array.AsSpan(end..).IndexOf((byte)0));
        Assert.InRange(array.AsSpan(first..end).Count((byte)1), 0, 3 * Megabyte + 2 * Environment.SystemPageSize);
    });
}
