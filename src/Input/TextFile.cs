using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace SplitLsq.Input;

/// <summary>Reads text as users save it: UTF-8, UTF-16 or Windows-1252, with any line ends, plain or gzipped.</summary>
internal static class TextFile
{
    /// <summary>The file's text, with every line end as "\n".</summary>
    /// <param name="maxBytes">The largest size accepted, both before and after decompression.</param>
    public static string Read(string path, int maxBytes) => Decode(ReadBytes(path, maxBytes), path, maxBytes);

    /// <summary>The file as it is stored.</summary>
    public static ArraySegment<byte> ReadBytes(string path, int maxBytes)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path}: this is a folder, not a file.");
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return ReadAtMost(file, path, maxBytes);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: no such file.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: the file cannot be read: {e.Message}");
        }
    }

    /// <summary>The text of bytes already read; <paramref name="name"/> is for messages.</summary>
    public static string Decode(ArraySegment<byte> bytes, string name, int maxBytes)
    {
        if (bytes is [0x1F, 0x8B, ..])
            bytes = Decompress(bytes, name, maxBytes);
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new InputException($"{name}: this is a workbook or a zip archive, not text. Save it as CSV, or a table as .xlsx.");

        // DOS programs end a file with Ctrl-Z.
        string text = (EncodingOf(bytes)?.GetString(bytes) ?? DecodeLegacy(bytes)).TrimStart('\uFEFF').TrimEnd('\u001A');
        if (text.Contains('\0'))
            throw new InputException($"{name}: this is not a text file. Save it as UTF-8.");
        return WithUnixLineEnds(text);
    }

    public static string WithUnixLineEnds(string text) =>
        text.Contains('\r') ? text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n') : text;

    public static InputException TooLarge(string name, int maxBytes) =>
        new(string.Create(CultureInfo.InvariantCulture, $"{name}: the file is larger than the limit of {maxBytes / 1048576.0:0.###} MB."));

    /// <summary>Null for text that is in no form of Unicode.</summary>
    private static Encoding? EncodingOf(ReadOnlySpan<byte> bytes)
    {
        if (bytes is [0xFF, 0xFE, 0, 0, ..])
            return Encoding.UTF32;
        if (bytes is [0xFF, 0xFE, ..])
            return Encoding.Unicode;
        if (bytes is [0xFE, 0xFF, ..])
            return Encoding.BigEndianUnicode;

        // Without a mark, UTF-16 shows by the zero that goes with each digit and Latin letter.
        int pairs = Math.Min(bytes.Length, 4096) / 2, evenZeros = 0, oddZeros = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            evenZeros += bytes[2 * pair] == 0 ? 1 : 0;
            oddZeros += bytes[2 * pair + 1] == 0 ? 1 : 0;
        }

        if (4 * Math.Max(evenZeros, oddZeros) > pairs)
            return oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode;
        return Utf8.IsValid(bytes) ? Encoding.UTF8 : null;
    }

    /// <summary>Windows-1252, unless the text is mostly UTF-8: then only its stray bytes are, as after pasting from an old file.</summary>
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        var windows = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var mixed = new char[bytes.Length];
        int length = 0, strays = 0;
        for (var rest = bytes; !rest.IsEmpty;)
        {
            Utf8.ToUtf16(rest, mixed.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            int stray = read < rest.Length ? windows.GetChars(rest.Slice(read, 1), mixed.AsSpan(length + written)) : 0;
            (length, strays) = (length + written + stray, strays + stray);
            rest = rest[(read + stray)..];
        }

        return bytes.Length - length > strays ? new string(mixed, 0, length) : windows.GetString(bytes);
    }

    private static ArraySegment<byte> Decompress(ArraySegment<byte> bytes, string name, int maxBytes)
    {
        // GZipStream takes a file that was cut short for a whole one.
        // A marker member is appended: it comes out only if all before it was whole.
        ReadOnlySpan<byte> marker = "\0end of gzip\0"u8;
        var packed = new MemoryStream();
        packed.Write(bytes);
        using (var member = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            member.Write(marker);
        packed.Position = 0;

        var damaged = new InputException($"{name}: the gzip data are damaged or cut short.");
        try
        {
            using var gzip = new GZipStream(packed, CompressionMode.Decompress);
            var plain = ReadAtMost(gzip, name, maxBytes + marker.Length);
            return plain.AsSpan().EndsWith(marker) ? plain[..^marker.Length] : throw damaged;
        }
        catch (InvalidDataException)
        {
            throw damaged;
        }
    }

    private static ArraySegment<byte> ReadAtMost(Stream stream, string name, int maxBytes)
    {
        long expected = stream.CanSeek ? stream.Length : 0;
        if (expected > maxBytes)
            throw TooLarge(name, maxBytes);
        var buffer = new byte[Math.Max(expected + 1, 4096)];
        int length = 0;
        while (stream.Read(buffer.AsSpan(length)) is > 0 and var read)
        {
            length += read;
            if (length > maxBytes)
                throw TooLarge(name, maxBytes);
            if (length == buffer.Length)
                Array.Resize(ref buffer, (int)Math.Min(2L * length, maxBytes + 1L));
        }

        return new ArraySegment<byte>(buffer, 0, length);
    }
}
