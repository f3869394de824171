using System.Globalization;
using System.Text;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Input;
using SplitLsq.Unit.Input;

namespace SplitLsq.Unit.Formulas;

public class DataProperties
{
    [Fact]
    public void ATableComesBackInAnyDialect() => Dice.Repeat(200, dice =>
    {
        var (text, column, rows) = DrawTable(dice);
        var table = new ReadTable(TextFile.Decode(Save(dice, text), "a", 1 << 20), new TableOptions(Variable.X) { Column = column }).Table.AsFormula();
        var values = new double[rows.Length];
        new FormulaProgram(table).Evaluate([.. rows.Select(row => row[0])], [], [], 0, [], values);
        Assert.Equal(rows.Select(row => row[2]), values);
    });

    [Fact]
    public void AGridComesBackInAnyLayout() => Dice.Repeat(200, dice =>
    {
        var (text, values) = DrawGrid(dice);
        Assert.Equal(values, GridReader.Read(TextFile.Decode(Save(dice, text), "a", 1 << 20), "a", values.Length));
    });

    [Fact]
    public void AMutatedTableGivesATableOrAnInputError() => Dice.Repeat(500, dice =>
    {
        var (text, column, _) = DrawTable(dice);
        text = dice.Mutate(text);
        Dice.AssertResultOrRefusal(text, () => new ReadTable(text, new TableOptions(Variable.X) { Column = column }).At(1));
    });

    [Fact]
    public void AMutatedGridGivesAGridOrAnInputError() => Dice.Repeat(500, dice =>
    {
        var (text, values) = DrawGrid(dice);
        text = dice.Mutate(text);
        Dice.AssertResultOrRefusal(text, () => GridReader.Read(text, "a", dice.Pick(values.Length, GridReader.MaxValues)));
    });

    [Fact]
    public void DamagedBytesGiveTextOrAnInputError() => Dice.Repeat(500, dice =>
    {
        byte[] bytes = Save(dice, DrawGrid(dice).Text);
        bytes[dice.Below(bytes.Length)] = (byte)dice.Below(256);
        bytes = bytes[..dice.Pick(bytes.Length, dice.Below(bytes.Length))];
        Dice.AssertResultOrRefusal(Convert.ToHexString(bytes), () => TextFile.Decode(bytes, "a", 1 << 20));
    });

    private static (string Text, TableColumn Column, double[][] Rows) DrawTable(Dice dice)
    {
        string delimiter = dice.Pick(",", ", ", ";", "\t", " ", "   "), mark = delimiter[0] == ',' ? "." : dice.Pick(".", ","), quote = dice.Pick("", "", "\"");
        string Row(IEnumerable<string> cells) => string.Join(delimiter, cells.Select(cell => quote + cell + quote)) + dice.Pick("\n", "\r\n", "\n\n");

        // The first value has too many decimals to be taken for thousands.
        double[][] rows = [.. Enumerable.Range(0, 2 + dice.Below(12)).Select(i => new[] { i + 0.0625, Number(dice), Number(dice) })];
        bool headed = dice.Below(3) > 0;
        string text = dice.Pick("", "Prüfung Nr. 4\n\n") + (headed ? Row(["Zeit", "a", "WÄRME"]) : "") + string.Concat(rows.Select(row => Row(row.Select(value => Write(dice, value, mark)))));
        return (text, headed ? new TableColumn("wärme") : new TableColumn(Number: 3), rows);
    }

    private static (string Text, double[] Values) DrawGrid(Dice dice)
    {
        string gap = dice.Pick(" ", "\t", ";", ",", ", "), mark = gap[0] == ',' ? "." : dice.Pick(".", ",");
        var text = new StringBuilder(dice.Pick("", "PERMX\n", "# a comment, with 2 numbers: 1.5\n")).Append("0" + mark + "5").Append(gap);
        List<double> values = [0.5];
        for (int words = 1 + dice.Below(20); words > 0; words--)
        {
            (double value, int repeats) = (Number(dice), dice.Pick(1, 1, 1, 30));
            values.AddRange(Enumerable.Repeat(value, repeats));
            text.Append(repeats > 1 ? "30*" : "").Append(Write(dice, value, mark)).Append(dice.Pick(gap, gap, "\n", " -- note\r\n"));
        }

        return (text + dice.Pick("", " /\n"), [.. values]);
    }

    private static double Number(Dice dice) =>
        dice.Pick(dice.Below(100), Math.Round(dice.Between(0, 2000), dice.Below(13)), dice.Between(-1, 1) * Math.Pow(10, dice.Below(40) - 20));

    private static string Write(Dice dice, double value, string mark) =>
        value.ToString(dice.Pick("R", "R", "E16"), CultureInfo.InvariantCulture).Replace(".", mark).Replace("E", dice.Pick("e", "E", "D"));

    private static byte[] Save(Dice dice, string text)
    {
        var encoding = dice.Pick(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1);
        byte[] bytes = [.. dice.Pick([], encoding.GetPreamble()), .. encoding.GetBytes(text)];
        return dice.Below(4) == 0 ? TextFileTests.Gzip(bytes) : bytes;
    }
}
