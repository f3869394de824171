using SplitLsq.Formulas.Data;
using SplitLsq.Input;

namespace SplitLsq.Unit.Formulas;

public class GridTests
{
    [Theory]
    [InlineData("0.2 0.2 0.2 -1500")]
    [InlineData("0.2\n\n  .2\t2e-1\n−1.5D+03\n")]
    [InlineData("0.2,0.2,\n0.2, -1500")]
    [InlineData("0.2,2*0.2,1*-1500")]
    [InlineData("0,2;0,2\n0,2;-1500")]
    [InlineData("0,2\n0,2\n0,2\n-1500")]
    [InlineData("-- layer 1, of 2\nPERMX\n3*0.2 -- sand\n1*-1500/\n")]
    [InlineData("Permeability, 2 x 2\n# mD\n3*0,2 -1500 /")]
    public void EveryLayoutGivesTheSameValues(string text)
    {
        foreach (string culture in new[] { "de-DE", "tr-TR" })
            Cultures.Run(culture, () => Assert.Equal([0.2, 0.2, 0.2, -1500], GridReader.Read(text, "k.txt", 4)));
    }

    [Fact]
    public void CommasBetweenWholeNumbersSeparateThem()
    {
        Assert.Equal([1, 2, 3, 4], GridReader.Read("1,2\n3,4", "k.txt", 4));
        Assert.Equal([1, 2, 3, 4], GridReader.Read("1,2,3,4", "k.txt", 4));
    }

    [Theory]
    [InlineData("1 2\n3\n", 2, "has 3 numbers, but the grid has 4 cells")]
    [InlineData("1 2\n3 4\n5\n6", 3, "has 6 numbers")]
    [InlineData("2000000000*1 2000000000*1", 1, "has 4000000000 numbers")]
    [InlineData("0,5 1,5", 1, "has 2 numbers")]
    [InlineData("1 2\nNaN 4", 2, "'NaN' is not a number")]
    [InlineData("NaN 2\n3 4", 2, "Line 1 does not start with a number")]
    [InlineData("1 3*", 1, "'3*' is not a number")]
    [InlineData("PERMX\n4*1 /\nPERMY\n4*1 /", 3, "more follows")]
    [InlineData("1 2\n3 1,250", 2, "'1,250' is ambiguous")]
    public void WhatIsWrongOrUnclearIsRefusedWithItsLine(string text, int line, string cause)
    {
        string message = Assert.Throws<InputException>(() => GridReader.Read(text, "k.txt", 4)).Message;
        Assert.StartsWith($"k.txt:{line}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void XRunsFastestAndTheEdgesAreSafe(double unit)
    {
        var grid = new DataGrid([.. Enumerable.Range(0, 24).Select(i => (double)i)], [2, 3, 4], [unit, 0, 0], [3 * unit, 3 * unit, 4 * unit]);
        double At(double x, double y, double z) => grid.AsFormula().At(x * unit, y * unit, z * unit);
        Assert.Equal([1, 2, 6, 17], new[] { At(2.5, 0.5, 0.5), At(1.5, 1.5, 0.5), At(1.5, 0.5, 1.5), At(2.5, 2.5, 2.5) });
        Assert.Equal([0, 23, 23], new[] { At(1 - 1e-15, -1e-15, 0), At(3, 3, 4), At(3 + 1e-14, 3 + 1e-14, 4 + 1e-14) });
        Assert.InRange(At(2, 0, 0), 0, 1);
        Assert.True(double.IsNaN(At(double.NaN, 0, 0)));
        Assert.Null(grid.Departure());
        Assert.Equal(4, At(1, 1e300, 0));
        Assert.StartsWith("y reached ", grid.Departure());
    }
}
