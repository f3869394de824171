using System.IO.Compression;
using System.Text;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Input;

namespace SplitLsq.Unit.Formulas;

/// <summary>The workbooks are written here, as ECMA-376 lays them out.</summary>
public class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // The styles of a plain number, a date with its time, a time of day, and elapsed hours.
    private const int Plain = 0, Date = 1, Clock = 2, Elapsed = 3;

    private const string Headers = """<row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" t="inlineStr"><is><t>Wärme</t></is></c></row>""";

    [Theory]
    [InlineData(Plain, "0", "21600")]
    [InlineData(Date, "45351.875", "45352.125")]
    [InlineData(Clock, "0", "0.25")]
    [InlineData(Clock, "0.875", "0.125")]
    [InlineData(Clock, "0.875", "1.125")]
    [InlineData(Elapsed, "0.875", "1.125")]
    public void NumbersDatesAndTimesGiveTheSameTable(int style, string first, string last)
    {
        var table = Read(Zip(Parts(Log(style, first, last))), new(Header: "log"), new(Header: "wärme"));
        Assert.Equal([1.125, 2.125, 3.125], new double[] { 0, 10_800, 21_600 }.Select(t => table.At(t: t)));
    }

    [Fact]
    public void ADateAndItsTimeMayHaveAColumnEach()
    {
        static string Row(int day, double time, int value) =>
            $"""<row><c s="{Date}"><v>{day}</v></c><c s="{Clock}"><v>{time}</v></c><c><v>{value}</v></c></row>""";
        Assert.Equal(3, Read(Zip(Parts(Row(45351, 0.75, 0) + Row(45353, 0.25, 6))), new(Number: 2)).At(t: 0.75 * 86_400));
    }

    [Fact]
    public void TheFirstSheetIsReadUnlessAnotherIsChosen()
    {
        byte[] book = Zip(Parts(Log(Plain, "0", "2")));
        Assert.Equal((15, 2.125), (Read(book).At(t: 1), Read(book, new(Number: 2)).At(t: 1)));
        Assert.Contains("Did you mean 'Log'?", Refusal(book, new(Header: "Lag")));
        Assert.Contains("no workbook", Refusal("0,1\n1,2"u8.ToArray(), new(Number: 1)));
    }

    [Theory]
    [InlineData("""<row r="9"><c r="B9"><v>5</v></c><c r="C9" t="e"><v>#N/A</v></c></row>""", "a.xlsx:9: column 3 is empty")]
    [InlineData("""<row r="9"><c r="B9"><v>5</v></c><c r="C9" t="str"><v>1,5</v></c></row>""", "does not fit the table's decimal mark")]
    [InlineData("""<row r="1048576"><c r="XFD1048576"><v>5</v></c></row>""", "which is too much")]
    public void AFaultInASheetIsNamed(string row, string cause) =>
        Assert.Contains(cause, Refusal(Zip(Parts(Log(Plain, "0", "2") + row)), new(Number: 2)));

    [Fact]
    public void TheLimitOnSizeHoldsAfterUnpacking()
    {
        byte[] book = Zip(Parts(Log(Plain, "0", "2") + new string(' ', TableReader.MaxBytes)));
        Assert.InRange(book.Length, 0, TableReader.MaxBytes / 50);
        Assert.Contains("larger than the limit of 16 MB", Refusal(book));
    }

    [Fact]
    public void AnotherArchiveIsRefused() => Assert.Contains("no .xlsx workbook", Refusal(Zip(new() { ["content.xml"] = "<a/>" })));

    [Fact]
    public void AMutatedWorkbookGivesATableOrAnInputError() => Dice.Repeat(400, dice =>
    {
        var parts = Parts(Log(dice.Below(4), "0.5", "0.75"));
        string name = dice.Pick([.. parts.Keys, "xl/worksheets/sheet2.xml", "xl/worksheets/sheet2.xml"]);
        bool inZip = dice.Below(4) == 0;
        parts[name] = inZip ? parts[name] : dice.Mutate(parts[name]);
        byte[] book = Zip(parts);
        if (inZip)
            book[dice.Below(book.Length)] ^= (byte)(1 + dice.Below(255));
        Dice.AssertResultOrRefusal(parts[name], () => Read(book, new(Number: 2)));
    });

    private static string Log(int style, string first, string last) => Headers + $"""
        <row r="3"><c r="B3" s="{style}"><v>{first}</v></c><c r="C3"><v>1.125</v></c></row>
        <row r="5"><c r="B5" s="{style}"><v>{last}</v></c><c r="C5"><f>C3+2</f><v>3.125</v></c></row>
        """;

    private static Dictionary<string, string> Parts(string log) => new()
    {
        ["xl/workbook.xml"] = $"""
            <workbook xmlns="{Main}" xmlns:r="{Links}"><sheets>
            <sheet name="Plan" sheetId="1" r:id="a"/><sheet name="Log" sheetId="2" r:id="b"/></sheets></workbook>
            """,
        ["xl/_rels/workbook.xml.rels"] = $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
            <Relationship Id="a" Type="{Links}/worksheet" Target="worksheets/sheet1.xml"/>
            <Relationship Id="b" Type="{Links}/worksheet" Target="worksheets/sheet2.xml"/></Relationships>
            """,
        ["xl/styles.xml"] = $"""
            <styleSheet xmlns="{Main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22" applyNumberFormat="1"/>
            <xf numFmtId="21" applyNumberFormat="1"/><xf numFmtId="46" applyNumberFormat="1"/></cellXfs></styleSheet>
            """,
        ["xl/sharedStrings.xml"] = $"""<sst xmlns="{Main}"><si><t>Zeit</t></si></sst>""",
        ["xl/worksheets/sheet1.xml"] = Sheet("<row><c><v>0</v></c><c><v>10</v></c></row><row><c><v>2</v></c><c><v>20</v></c></row>"),
        ["xl/worksheets/sheet2.xml"] = Sheet(log),
    };

    private static string Sheet(string rows) => $"""<worksheet xmlns="{Main}"><sheetData>{rows}</sheetData></worksheet>""";

    private static byte[] Zip(Dictionary<string, string> parts)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2024, 1, 1);
                using var part = entry.Open();
                part.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    private static Formula Read(byte[] book, TableColumn? sheet = null, TableColumn? column = null) =>
        TableReader.Read(book, "a.xlsx", new TableOptions(Variable.T) { Sheet = sheet, Column = column }, new("a.xlsx")).AsFormula();

    private static string Refusal(byte[] book, TableColumn? sheet = null) =>
        Assert.Throws<InputException>(() => Read(book, sheet)).Message;
}
