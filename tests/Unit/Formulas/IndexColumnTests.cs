using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;

namespace SplitLsq.Unit.Formulas;

/// <summary>In every table here, the power is 10, 30 and 20 at three times.</summary>
public class IndexColumnTests
{
    [Theory]
    [InlineData(",time,power\n0,0.0,10\n1,0.5,30\n2,4.0,20", 3)] // pandas: to_csv()
    [InlineData("index,time,power\n0,0.0,10\n1,0.5,30\n2,4.0,20", 3)] // after reset_index()
    [InlineData(",time,power\n7,0.0,10\n3,0.5,30\n12,4.0,20", 3)] // filtered and sorted
    [InlineData(",Unnamed: 0,time,power\n0,0,0.0,10\n1,1,0.5,30\n2,2,4.0,20", 4)] // read and saved again
    [InlineData("Run 3;;\n;Zeit [s];power\n;s;W\n0;0;10\n1;0,5;30\n2;4;20", 3)]
    [InlineData("\"\",\"t\",\"power\"\n\"1\",0,10\n\"2\",0.5,30\n\"3\",4,20", 3)] // R: write.csv
    [InlineData("\"\",\"t\",\"power\"\n\"cold\",0,10\n\"warm\",0.5,30\n\"hot\",4,20", 3)]
    [InlineData("\"X\",\"t\",\"power\"\n1,0,10\n2,0.5,30\n3,4,20", 3)] // read.csv, and saved again
    [InlineData("\"when\" \"power\"\n\"1\" 0 10\n\"2\" 0.5 30\n\"3\" 4 20", 3)] // write.table
    [InlineData("\"t\"\t\"power\"\n\"4\"\t0\t10\n\"6\"\t0.5\t30\n\"9\"\t4\t20", 3)]
    [InlineData("\"t\",\"power\"\n\"1\",0,10\n\"2\",0.5,30\n\"3\",4,20", 3)]
    [InlineData("No.,Elapsed time,power\n1,0,10\n2,0.5,30\n3,4,20", 3)]
    public void AnIndexIsPassedOverHoweverTheValuesAreChosen(string text, int number)
    {
        foreach (object? column in new object?[] { "power", number, null })
        {
            var table = new ReadTable(text, column);
            Assert.Equal([10, 20, 30, 20], new[] { 0, 0.25, 0.5, 4 }.Select(table.At));
            Assert.Empty(table.Findings.Warnings);
            Assert.Contains($"t is column {number - 1}", Assert.Single(table.Findings.Notes));
        }
    }

    [Theory]
    [InlineData("t,other,power\n0,0,10\n1,0.5,30\n2,4,20", "power")]
    [InlineData("day,time on,power\n0,0,10\n1,0.5,30\n2,4,20", 3)]
    [InlineData("step,T,power\n0,0,10\n1,0.5,30\n2,4,20", "power")]
    [InlineData("Woche,power,other\n0,10,1\n1,30,2\n2,20,3", null)]
    [InlineData("t\tpower\n0\t10\t1\n1\t30\t2\n2\t20\t3", "power")]
    [InlineData(",power,other\n0.0,10,1\n1.0,30,2\n2.0,20,3", "power")]
    [InlineData("0,10\n1,30\n2,20", null)]
    [InlineData("0,5,10\n1,7,30\n2,6,20", 3)]
    public void AVariableThatCountsItsRowsStaysTheVariable(string text, object? column)
    {
        var table = new ReadTable(text, column);
        Assert.Equal([10, 30, 20], new[] { 0.0, 1, 2 }.Select(table.At));
        Assert.Empty(table.Findings.Warnings);
    }

    [Theory]
    [InlineData("0,0.0,10\n1,0.5,30\n2,4.0,20", 3, 1, 1)]
    [InlineData(",power\n0,10\n1,30\n2,20", "power", 1, 1)]
    [InlineData(",inlet,power\n0,5,10\n60,6,30\n120,8,20", "power", 60, 1)]
    [InlineData("time\tpower\n1\t0\t10\n2\t0.5\t30\n3\t4\t20", "power", 0.5, 2)]
    [InlineData("   time  power\n0   0.0     10\n1   0.5     30\n2   4.0     20", null, 0.5, 2)]
    public void ADoubtIsAWarningUntilAlongSettlesIt(string text, object? column, double peak, int along)
    {
        ReadTable doubted = new(text, column), settled = new(text, column, along);
        Assert.Equal((30, 30), (doubted.At(peak), settled.At(peak)));
        Assert.Contains($"along = {along}", Assert.Single(doubted.Findings.Warnings));
        Assert.Empty(settled.Findings.Warnings);
    }

    [Theory]
    [InlineData(",a,power\n0,0,10\n1,0.5,30\n2,4,20", "power", 2)]
    [InlineData("Messung,Zeit,power\n0,0,10\n1,0.5,30\n2,4,20", "power", 2)]
    [InlineData(",power,time\n0,10,0\n1,30,0.5\n2,20,4", "power", 3)]
    [InlineData(",power,time\n0,10,0\n1,30,0.5\n2,20,4", null, 3)]
    public void AnEvenChanceIsRefusedUntilAlongSettlesIt(string text, object? column, int along)
    {
        Assert.Contains($"Give along = 1 if it is t, or along = {along} if", ReadTable.Refusal(text, column));
        Assert.Equal(30, new ReadTable(text, column, along).At(0.5));
        Assert.Equal(30, new ReadTable(text, "power", along: 1).At(1));
    }

    [Theory]
    [InlineData(",time,power\n0,0,10\n1,0.5,30", 2, null, "column 2 ('time') is the first column that is not an index")]
    [InlineData(",time,power\n0,0,10\n1,5,30\n2,4,20", null, null, "column 2 ('time') is not monotone: 4 follows 5")]
    [InlineData("t,a,power\n0 s,0,10\n1 s,5,30", null, null, "'0 s' in column 1 is not a number. Name the variable's column with along")]
    [InlineData("t,power\n0,10\n1,30", "power", 2, "along and column both name column 2")]
    [InlineData("t,power\n0,10\n1,30", null, "tme", "no column is called 'tme'")]
    public void AWrongChoiceIsRefused(string text, object? column, object? along, string cause) =>
        Assert.Contains(cause, ReadTable.Refusal(text, column, along));

    [Theory]
    [InlineData("power,when\n10,0\n30,0.5\n20,4")]
    [InlineData("site,when,power\nhall A,0,10\nhall A,0.5,30\nhall B,4,20")]
    public void AlongFindsTheVariableAnywhere(string text) => Assert.Equal(30, new ReadTable(text, along: "when").At(0.5));

    [Fact]
    public void TheHeaderMustNameTheTablesOwnVariable() =>
        Assert.Equal(30, new ReadTable(",depth (m),k\n0,0,10\n1,0.5,30", new TableOptions(Variable.X)).At(0.5));
}
