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
    [InlineData("a = { x = 1 }\n[a.b]\ny = 2", 2)]
    [InlineData("[a.b]\nx = 1\n[a]\nb.y = 2", 4)]
    [InlineData("[a]\nx = 1\n['a']\ny = 2", 3)]
    [InlineData("c = { a = { x = 1 }, a = { y = 2 } }", 1)]
    public void ATableGivenTwiceIsRefused(string text, int line) =>
        Assert.StartsWith($"case.toml:{line}: ", Assert.Throws<InputException>(() => Parse(text)).Message);

    // Among so many keys, some two have the same hash in nearly every run.
    [Fact]
    public void KeysWithTheSameHashAreNotTheSameKey() =>
        Assert.Equal(150_000, TomlTree.Parse(string.Concat(Enumerable.Range(0, 150_000).Select(i => $"p{i}=1\n")), _ => "").Entries.Count);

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
