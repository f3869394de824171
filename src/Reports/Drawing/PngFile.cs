using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace SplitLsq.Reports.Drawing;

/// <summary>Encodes a picture of at most 256 colours.</summary>
internal static class PngFile
{
    /// <param name="pixels">By rows from the top, each an index into the palette.</param>
    /// <param name="palette">Red, green and blue for each index.</param>
    public static byte[] Encode(byte[] pixels, int width, byte[] palette)
    {
        const byte BitsPerPixel = 8, HasPalette = 3, NoFilter = 0;
        using var rows = new MemoryStream();
        using (var packer = new ZLibStream(rows, CompressionLevel.Optimal))
        {
            for (int start = 0; start < pixels.Length; start += width) packer.Write([NoFilter, .. pixels.AsSpan(start, width)]);
        }

        return
        [
            0x89, .. "PNG\r\n\x1a\n"u8,
            .. Chunk("IHDR"u8, [.. BigEndian((uint)width), .. BigEndian((uint)(pixels.Length / width)), BitsPerPixel, HasPalette, 0, 0, 0]),
            .. Chunk("PLTE"u8, palette), .. Chunk("IDAT"u8, rows.ToArray()), .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> kind, byte[] content)
    {
        byte[] body = [.. kind, .. content];
        return [.. BigEndian((uint)content.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint number)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }
}
