using System.IO.Compression;
using System.Text;
using SplitLsq.Input;

namespace SplitLsq.Unit.Input;

public class TextFileTests
{
    private const string Text = "title = \"Wärme x²\"\nend = 1\n";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EveryEncodingAndLineEndGivesTheSameText(string name, bool mark)
    {
        foreach (string lineEnd in new[] { "\n", "\r\n", "\r" })
        {
            byte[] bytes = Encoding.GetEncoding(name).GetBytes((mark ? "\uFEFF" : "") + Text.Replace("\n", lineEnd));
            Assert.Equal(Text, TextFile.Decode(bytes, "a", 1000));
            Assert.Equal(Text, TextFile.Decode(Gzip(bytes), "a", 1000));
        }
    }

    [Fact]
    public void BytesThatAreNotUtf8AreWindows1252() => Assert.Equal("€–", TextFile.Decode(new byte[] { 0x80, 0x96 }, "a", 10));

    [Fact]
    public void AStrayByteDoesNotSpoilUtf8() => Assert.Equal("π x² 20°", TextFile.Decode((byte[])[.. "π x² 20"u8, 0xB0], "a", 100));

    [Fact]
    public void GzipCutShortAnywhereIsRefused()
    {
        byte[] whole = Gzip(Encoding.UTF8.GetBytes(Text));
        for (int length = 2; length < whole.Length; length++)
            Assert.Throws<InputException>(() => TextFile.Decode(whole[..length], "a", 1000));
    }

    [Fact]
    public void GzipThatSwellsBeyondTheLimitIsRefused() =>
        Assert.Contains("limit of 1 MB", Assert.Throws<InputException>(() => TextFile.Decode(Gzip(new byte[2 << 20]), "a", 1 << 20)).Message);

    [Theory]
    [InlineData("difusion", "diffusion")]
    [InlineData("DIFFUSION", "diffusion")]
    [InlineData("soruce", "source")]
    [InlineData("init", "initial")]
    [InlineData("colour", null)]
    public void TheNearestNameIsOnlyOfferedWhenClose(string typed, string? nearest) =>
        Assert.Equal(nearest, Names.Nearest(typed, ["capacity", "diffusion", "source", "initial"]));

    internal static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
