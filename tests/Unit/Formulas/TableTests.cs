using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Input;

namespace SplitLsq.Unit.Formulas;

public class TableTests
{
    [Theory]
    [InlineData("0,1.5\n2.5,1200.25", null)]
    [InlineData("t,watts\n0, 1.5\n\n,\n2.5 , 1.20025D+3\n", "watts")]
    [InlineData("Heater test, run 3\n\n\"t\",\"volts\",\" WATTS \"\ns,V,W\n0,9,1.5\n2.5,,1200.25", "watts")]
    [InlineData("sep=;\nZeit;Leistung\n0;1,5\n;\n2,5;1.200,25", "leistung")]
    [InlineData("0;1.5;\n2.5;1'200.25;", null)]
    [InlineData("time (s)\t\"power,\nmean\"\n0\t1,5\n2,5\t1\u00A0200,25", null)]
    [InlineData("# t watts\n  0   1.5\n# a pause\n 2.5 \t 1200.25  ", "watts")]
    [InlineData("0 1,5\n2,5 1200,25", null)]
    [InlineData("0\t\t1.5\n2.5\t\t1200.25", null)]
    [InlineData("\"0\",\"1,5\"\n\"2,5\",\"1200,25\"", null)]
    [InlineData("t,P,note\n0,1.5,\"cold; off\"\n2.5,\"1,200.25\",6\" pipe", "P")]
    [InlineData(",t,P\n,0,1.5\n,2.5,1200.25", null)]
    [InlineData("2.5,1200.25\n0,1.5", null)]
    [InlineData("t,20,40\n0,7,1.5\n2.5,7,1200.25", "40")]
    public void SpreadsheetFormsGiveTheSameTable(string text, string? header)
    {
        foreach (string culture in new[] { "de-DE", "tr-TR" })
        {
            Cultures.Run(culture, () =>
            {
                var table = Read(text, header).AsFormula();
                Assert.Equal([1.5, 600.875, 1200.25], new[] { 0, 1.25, 2.5 }.Select(t => table.At(t: t)));
            });
        }
    }

    [Theory]
    [InlineData("", null, 1, "at least two rows")]
    [InlineData("t,P\n0,1", null, 2, "at least two rows")]
    [InlineData("t,P\n0,1\n2,2\n\n1,3\n3,3", null, 5, "not monotone: 1 follows 2")]
    [InlineData("0,1\n1,2\n1,3\n1,4", null, 4, "is 1 for a third value")]
    [InlineData("1,2\n1,3", null, 2, "is 1 in every row")]
    [InlineData("0,1\n1,n/a\n2,3", null, 2, "'n/a' in column 2 is not a number")]
    [InlineData("0,1\n#REF!,2\n2,3", null, 2, "not a number")]
    [InlineData("t,P\n0,\n1,2\n2,3", null, 2, "column 2 is empty")]
    [InlineData("t,P,Q\n,1,1\n1,2,2\n2,3,3", null, 2, "column 1 is empty")]
    [InlineData("t,P\nO,1\n1,2\n2,3", null, 2, "'O' is not a number")]
    [InlineData("t,P\nO,1\n1,2\n2,3", "P", 2, "'O' is not a number")]
    [InlineData("0,1\n1,2\nTotal,3", null, 3, "'Total' in column 1")]
    [InlineData("t,P\n0,1,5\n1,2,5", null, 2, "With decimal commas")]
    [InlineData("0,1\n1,2,5", null, 2, "With decimal commas")]
    [InlineData("0 1 2\n1   3\n2 3 4", null, 2, "2 columns, but line 1 has 3")]
    [InlineData("0\t1\n1\t1,250", null, 2, "'1,250' is ambiguous")]
    [InlineData("0;1\n1;1.250", null, 2, "'1.250' is ambiguous")]
    [InlineData("0;1,5\n1;2.5", null, 2, "does not fit the table's decimal mark")]
    [InlineData("0,1,a\n1,2,\"b\n2,3,c\n3,4,d", null, 2, "not closed")]
    [InlineData("t,watts\n0,1\n1,2", "wats", 1, "Did you mean 'watts'?")]
    [InlineData("P,t\n0,1\n1,2", "P", 1, "'P' is the first column")]
    [InlineData("t,P,P\n0,1,2\n1,2,3", "P", 1, "columns 2 and 3")]
    [InlineData("time (s) P Q\n0 1 2\n1 2 3", "P", 1, "4 words stand above 3 columns")]
    public void WhatIsWrongOrUnclearIsRefusedWithItsLine(string text, string? header, int line, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(text, header)).Message;
        Assert.StartsWith($"a.csv:{line}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData('.', 1250)]
    [InlineData(',', 1.25)]
    public void AGivenDecimalMarkSettlesAnAmbiguity(char mark, double value) =>
        Assert.Equal(value, new ReadTable("0\t9\t1\n1\t9\t1,250", new TableOptions(Variable.T) { Column = new(Number: 3), DecimalMark = mark }).At(1));

    [Theory]
    [InlineData("0,0\n2,10\n2,50\n4,30")]
    [InlineData("4,30\n2,50\n2,10\n0,0")]
    [InlineData("0,0\n0,0\n2,10\n2,10\n2,50\n2,50\n4,30")]
    [InlineData("8:00:00,0\n8:00:02,10\n8:00:02,50\n8:00:04,30")]
    public void TwoRowsAtOneTimeAreAJump(string text) =>
        Assert.Equal([5, 9.375, 48.75, 40], new[] { 1, 1.875, 2.125, 3 }.Select(new ReadTable(text).At));

    [Fact]
    public void AJumpMayStandAtEitherEnd()
    {
        var table = new ReadTable("0,0\n0,10\n2,30\n2,0");
        Assert.Equal(20, table.At(1));
        Assert.Contains(table.At(0), new[] { 0.0, 10 });
        Assert.Contains(table.At(2), new[] { 0.0, 30 });
        Assert.Equal(0, table.At(3));
    }

    [Fact]
    public void AnEndlessLineIsRefused() =>
        Assert.StartsWith("a.csv:2: the line has over", Assert.Throws<InputException>(() => Read("t,P\n0" + new string(',', 100_000), null)).Message);

    [Fact]
    public void BeyondItsRangeATableHoldsItsEndAndSaysSo()
    {
        var table = Read("0,10\n1,30\n3,20", null);
        var formula = table.AsFormula().Substitute(Variable.T, FormulaParser.Parse("2*x"));
        Assert.Equal([40, 40, -10, -10], new[] { 0, 0.25, 1, 1.5 + 1e-15 }.Select(x => formula.Derivative(Variable.X).At(x)));
        Assert.True(double.IsNaN(formula.At(double.NaN)));
        Assert.Null(table.Departure());
        Assert.Equal((20, 0), (formula.At(2.25), formula.Derivative(Variable.X).At(2)));
        Assert.Equal("t reached 4.5, but the data cover 0 to 3", table.Departure());
    }

    private static DataTable Read(string text, string? header) => new ReadTable(text, header).Table;
}
