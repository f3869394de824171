using System.Runtime.InteropServices;

namespace SplitLsq.Reports.Drawing;

/// <summary>The parts of a frame set as frames.js reads them. Every array follows its length in bytes.</summary>
internal static class FrameEncoding
{
    private const int EstimateLevelsPerDecade = 60;

    public static byte[] Pack(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    public static byte[] Geometry(BoundingBox box, Sheet[] sheets) => Pack(writer =>
    {
        writer.Write(box.Dimension);
        foreach (double[] triple in new[] { box.Lower, box.Size, box.Shown })
            foreach (double value in triple) writer.Write(value);
        writer.Write(sheets.Length);
        foreach (var sheet in sheets)
        {
            WriteSpots(writer, sheet.Points.Spots);
            WriteSpots(writer, sheet.Arrows.Spots);
            var corners = new ushort[sheet.Corners.Length];
            for (int i = 0; i < corners.Length; i++) corners[i] = (ushort)sheet.Corners[i];
            WriteWords(writer, corners);

            // A byte is enough to choose a rank's colour; the highest rank tells whether it also names it.
            var owners = new byte[sheet.Owners.Length];
            long highest = 0;
            for (int i = 0; i < owners.Length; i++) (owners[i], highest) = ((byte)sheet.Owners[i], Math.Max(highest, sheet.Owners[i]));
            WriteBytes(writer, owners);
            writer.Write((int)highest);
        }
    });

    /// <summary>u in 16 bits between its extremes, and the flux in 16 bits around zero, up to its largest component.</summary>
    public static byte[] Frame(double time, double lowest, double highest, SheetValues[] sheets) => Pack(writer =>
    {
        double strongest = 0;
        foreach (var sheet in sheets) strongest = Math.Max(strongest, Largest(sheet.Flux));
        foreach (double value in new[] { time, lowest, highest, strongest }) writer.Write(value);
        foreach (var sheet in sheets)
        {
            WriteWords(writer, Quantize(sheet.U, lowest, highest));
            WriteWords(writer, Quantize(sheet.Flux, -strongest, strongest));
        }
    });

    /// <summary>A byte for each piece: how far it is below the largest, on a logarithmic scale.</summary>
    public static byte[] Estimate(double time, SheetValues[] sheets) => Pack(writer =>
    {
        double largest = 0;
        foreach (var sheet in sheets) largest = Math.Max(largest, Largest(sheet.Estimate));
        foreach (double value in new[] { time, largest, EstimateLevelsPerDecade }) writer.Write(value);
        foreach (var sheet in sheets)
        {
            var levels = new byte[sheet.Estimate.Length];
            for (int i = 0; i < levels.Length; i++)
            {
                float below = -EstimateLevelsPerDecade * MathF.Log10((float)(sheet.Estimate[i] / largest));
                levels[i] = below < byte.MaxValue ? (byte)(below + 0.5f) : byte.MaxValue;
            }

            WriteBytes(writer, levels);
        }
    });

    private static double Largest(double[] values)
    {
        double largest = 0;
        foreach (double value in values)
            if (Math.Abs(value) > largest) largest = Math.Abs(value);
        return largest;
    }

    // An even number of levels has one in the middle, for a flux of zero.
    private static ushort[] Quantize(double[] values, double lowest, double highest)
    {
        const int Levels = ushort.MaxValue - 1;
        var codes = new ushort[values.Length];
        if (!(highest > lowest)) return codes;
        for (int i = 0; i < codes.Length; i++) codes[i] = (ushort)Math.Clamp((int)((values[i] - lowest) / (highest - lowest) * Levels + 0.5), 0, Levels);
        return codes;
    }

    private static void WriteSpots(BinaryWriter writer, long[] spots)
    {
        var coordinates = new ushort[3 * spots.Length];
        for (int i = 0; i < coordinates.Length; i++) coordinates[i] = (ushort)BoundingBox.Coordinate(spots[i / 3], i % 3);
        WriteWords(writer, coordinates);
    }

    private static void WriteWords(BinaryWriter writer, ushort[] words) => WriteBytes(writer, MemoryMarshal.AsBytes(words.AsSpan()));

    public static void WriteBytes(BinaryWriter writer, ReadOnlySpan<byte> bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }
}
