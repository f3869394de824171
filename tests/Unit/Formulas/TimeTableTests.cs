using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;

namespace SplitLsq.Unit.Formulas;

public class TimeTableTests
{
    /// <summary>Each is 1.5 at first, 3.5 after 90 s and 0.5 after 210 s.</summary>
    public static TheoryData<string> Loggers =>
    [
        "time,T\n00:00:00,1.5\n00:01:30,3.5\n00:03:30,0.5",
        "14:30:00;1,5\n14:31:30;3,5\n14:33:30;0,5",
        "14:30:00,5\t1,5\n14:31:30,5\t3,5\n14:33:30,5\t0,5",
        "23:59:00, 1.5\n00:00:30, 3.5\n00:02:30, 0.5",
        "00:02:30 0.5\n00:00:30 3.5\n23:59:00 1.5",
        "99:59:00,1.5\n100:00:30,3.5\n100:02:30,0.5",
        "10:00.0,1.5\n11:30.0,3.5\n13:30.0,0.5",
        "11:59:00 AM,1.5\n12:00:30 PM,3.5\n12:02:30 PM,0.5",
        "Logger 7\n2024-02-01\nstamp,T\n2024-02-29 23:59:00,1.5\n2024-03-01 00:00:30,3.5\n2024-03-01 00:02:30,0.5",
        "2024-03-31T01:59:00+01:00,1.5\n2024-03-31T03:00:30+02:00,3.5\n2024-03-31T01:02:30.000Z,0.5",
        "date time T\n2023/12/31 23:59:00 1.5\n2024/01/01 00:00:30 3.5\n2024/01/01 00:02:30 0.5",
        "2024-03-01 10:00:00 +0100 1.5\n2024-03-01 10:01:30 +0100 3.5\n2024-03-01 10:03:30 +0100 0.5",
        "Nr.;Datum;Uhrzeit;T\n1;31.01.2024;23:59:00;1,5\n2;01.02.2024;00:00:30;3,5\n3;01.02.2024;00:02:30;0,5",
        "01.02.2024 10:00;1,5\n01.02.2024 10:01:30;3,5\n01.02.2024 10:03:30;0,5",
        "\"#\",\"Date Time\",\"T\"\n1,01/31/24 11:59:00 PM,1.5\n2,02/01/24 12:00:30 AM,3.5\n3,02/01/24 12:02:30 AM,0.5",
        ",time,T\n0,2024-03-01 10:00:00,1.5\n1,2024-03-01 10:01:30,3.5\n2,2024-03-01 10:03:30,0.5",
        "\"\",\"when\",\"T\"\n\"1\",2024-03-01 10:00:00,1.5\n\"2\",2024-03-01 10:01:30,3.5\n\"3\",2024-03-01 10:03:30,0.5",
        "1 Mar 2024 10:00,1.5\n1 Mar 2024 10:01:30,3.5\n01-MAR-24 10:03:30,0.5",
        "probe,at,T\nA,10:00:00,1.5\nA,10:01:30,3.5\nA,10:03:30,0.5",
        "2024-03-01 10:03:30,0.5\n2024-03-01 10:01:30,3.5\n2024-03-01 10:00:00,1.5",
        "T,stamp\n1.5,10:00:00\n3.5,10:01:30\n0.5,10:03:30",
        "1709287200,1.5\n1709287290,3.5\n1709287410,0.5",
        "1709287200100,1.5\n1709287290100,3.5\n1709287410100,0.5",
    ];

    [Theory]
    [MemberData(nameof(Loggers))]
    public void TimesCountInSecondsFromTheEarliestRow(string text)
    {
        var table = new ReadTable(text);
        Assert.Equal([1.5, 2.5, 3.5, 2, 0.5], new double[] { 0, 45, 90, 150, 210 }.Select(table.At));
        Assert.Null(table.Table.Departure());
        Assert.Empty(table.Findings.Warnings);
        Assert.Contains(table.Findings.Notes, note => note.StartsWith("t counts in seconds from the", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("01/02/2024,0\n02/02/2024,1", 2, "the day or the month may come first")]
    [InlineData("01.02.2024 23:00;0\n02.02.2024 01:00;1", 2, "dates = \"dmy\" or dates = \"mdy\"")]
    [InlineData("24/03/25,0\n24/03/26,1", 2, "the day or the year may come first")]
    [InlineData("2023-02-28,0\n2023-02-29,1", 2, "is no date")]
    [InlineData("13/01/2024,0\n14/01/2024,0\n01/15/2024,1", 3, "is no date with the day first")]
    [InlineData("10:00:00,0\n10:00:61,1\n10:02:00,1", 2, "'10:00:61' in column 1 is not a date or a time")]
    [InlineData("2024-03-01 10:00Z,0\n2024-03-01 11:00,1", 2, "not of the same form")]
    [InlineData("2024-10-27 02:30,0\n2024-10-27 02:59,1\n2024-10-27 02:00,2", 3, "not monotone")]
    [InlineData("t,T\n10:00:00,\n10:00:10,1\n10:00:20,2", 2, "column 2 is empty")]
    [InlineData("t,T\n1O:00:00,0\n10:00:10,1\n10:00:20,2", 2, "'1O:00:00' is not a number")]
    [InlineData("d,t,T\n2024-03-01,10:00,0\n2024-03-02,,1", 3, "not of the same form")]
    [InlineData("stamp,elapsed,T\n10:00:00,0,5\n10:00:10,10,6", 1, "may not hold the values")]
    public void WhatIsUnclearIsRefusedWithItsLine(string text, int line, string cause)
    {
        string message = ReadTable.Refusal(text);
        Assert.StartsWith($"a.csv:{line}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("dmy", 1)]
    [InlineData("mdy", 31)]
    public void AGivenOrderSettlesTheDates(string order, int days) => Assert.Equal(
        0.5, new ReadTable("01/02/2024,0\n02/02/2024,1", new TableOptions(Variable.T) { DateOrder = order }).At(days * 43_200));

    [Theory]
    [InlineData("2024-03-01 10:00,0\n2024-03-01 10:02,8", "2024-03-01 09:59")]
    [InlineData("13.03.2024 10:00;0\n13.03.2024 10:02;8", "2024-03-13 09:59")]
    [InlineData("10:00:00,0\n10:02:00,8", "9:59:00")]
    [InlineData("1709287200,0\n1709287320,8", "1709287140")]
    [InlineData("70,0\n190,8", "10")]
    public void AGivenStartIsTheZeroOfTime(string text, string start) =>
        Assert.Equal(4, new ReadTable(text, new TableOptions(Variable.T) { Start = start }).At(120));

    [Fact]
    public void LargeTimesStayAsTheyAreIfTheRunReachesThem()
    {
        const string Text = "1e9,0\n2e9,8";
        Assert.Equal(4, new ReadTable(Text, new TableOptions(Variable.T) { End = () => 3e9 }).At(1.5e9));
        Assert.Equal(4, new ReadTable(Text, new TableOptions(Variable.T) { Start = "0" }).At(1.5e9));
        Assert.Equal(4, new ReadTable(Text, new TableOptions(Variable.X)).At(1.5e9));
    }

    [Fact]
    public void TheTimeColumnTakesItsDateAlong() =>
        Assert.Equal(4, new ReadTable("T,Date,Time\n0,2024-03-01,10:00\n8,2024-03-03,10:00", column: "T", along: "Time").At(86_400));

    [Theory]
    [InlineData("P,time\n1.5,10\n2.5,20", 15)]
    [InlineData("h,P,stamp\n1.5,7,10:00:00\n2.5,9,11:00:00", 8)]
    public void ALaterColumnThatMayBeTheTimeDrawsAWarning(string text, double value)
    {
        var table = new ReadTable(text);
        Assert.Equal(value, table.At(2));
        Assert.Contains("may be meant", Assert.Single(table.Findings.Warnings));
    }

    [Fact]
    public void TwoPartsThatMayBeMinutesAndSecondsDrawAWarning() =>
        Assert.Contains("read as hours and minutes", Assert.Single(new ReadTable("00:00,1\n00:30,2").Findings.Warnings));

    [Fact]
    public void AMutatedLogGivesATableOrAnInputError() => Dice.Repeat(2000, dice =>
    {
        string text = dice.Mutate(dice.Pick([.. Loggers.Select<object[], string>(row => (string)row[0])]));
        string? start = dice.Pick(null, null, "0", "10:00", "2024-03-01");
        var options = new TableOptions(Variable.T) { Start = start, DateOrder = dice.Pick(null, "mdy") };
        Dice.AssertResultOrRefusal(text, () => new ReadTable(text, options).At(1));
    });
}
