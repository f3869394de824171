using SplitLsq.Cases;
using SplitLsq.Input;

namespace SplitLsq.Unit.Cases;

public class TomlTests
{
    [Theory]
    [InlineData("[a]\nx = 1\n[b]\n[a]\ny = 2", 4)]
    [InlineData("[a.b]\n[a.\"b\"]", 2)]
    [InlineData("a = { x = 1 }\n[a]\ny = 2", 2)]
    [InlineData("a = { x = 1 }\na.y = 2", 2)]
    [InlineData("a.x = 1\n[a]\ny = 2", 2)]
    public void ATableGivenTwiceIsRefused(string text, int line) =>
        Assert.StartsWith($"case.toml:{line}: ", Assert.Throws<InputException>(() => Parse(text)).Message);

    [Theory]
    [InlineData("[a.b]\nx = 1\n[a]\ny = 2")]
    [InlineData("a.b.x = 1\na.y = 2")]
    [InlineData("[a]\ny = 2\n[c]\n[a.b]\nx = 1")]
    public void ATableMayBeFilledInAnyOrderThatTomlAllows(string text) =>
        Assert.Equal(["b", "y"], ((TableValue)Parse(text).Entries["a"]).Entries.Keys.Order());

    [Theory]
    [InlineData(""" "\U0001F600.csv" """, "😀.csv")]
    [InlineData(""" "2\" pipe.csv" # "a" """, "2\" pipe.csv")]
    [InlineData(""" "C:\Users\udo\new\table.csv" """, "C:/Users/udo/new/table.csv")]
    [InlineData(""" "runs\U20240301\u0001.csv" """, "runs/U20240301/u0001.csv")]
    [InlineData(""" "data\\U0001F600\x41.csv" """, "data/U0001F600/x41.csv")]
    public void AFilesNameKeepsItsEscapesAndItsBackslashes(string value, string path) =>
        Assert.Equal(path, ((TextValue)Parse("file =" + value).Entries["file"]).Text);

    private static TableValue Parse(string text) => TomlTree.Parse(text, line => $"case.toml:{line}");
}
