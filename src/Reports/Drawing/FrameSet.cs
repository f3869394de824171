using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace SplitLsq.Reports.Drawing;

/// <summary>
/// The pictures of a run on rank 0, within a fixed number of bytes: the sheets, the last error estimate, and as many
/// frames as fit. The page embeds these bytes, and a resumed run reads them back.
/// </summary>
internal sealed class FrameSet
{
    public const int MostBytes = 2_400_000;

    private const int MostFrames = 201;

    // Seeds the checksum, so that a file in another format counts as damaged.
    private const long Format = 1;

    // Equal for two sets whose frames hold values for the same bins.
    private readonly ulong signature;
    private readonly byte[] geometry;
    private readonly List<Frame> frames = [];
    private byte[] estimate = [];

    private FrameSet(ulong signature, byte[] geometry) => (this.signature, this.geometry) = (signature, geometry);

    public int FrameCount => frames.Count;

    /// <summary>Takes over the frames of an earlier set, if they fit these sheets.</summary>
    public static FrameSet Begin(BoundingBox box, Sheet[] sheets, FrameSet? earlier)
    {
        ulong signature = 0;
        foreach (var sheet in sheets)
        {
            signature = XxHash64.HashToUInt64(MemoryMarshal.AsBytes(sheet.Points.Bins.AsSpan()), (long)signature);
            signature = XxHash64.HashToUInt64(MemoryMarshal.AsBytes(sheet.Arrows.Bins.AsSpan()), (long)signature);
        }

        var frameSet = new FrameSet(signature, FrameEncoding.Geometry(box, sheets));
        if (earlier?.signature == signature) frameSet.frames.AddRange(earlier.frames);
        return frameSet;
    }

    /// <summary>The saved frames up to and including a step; null if the file is damaged or cannot be read.</summary>
    public static FrameSet? Load(string path, int lastStep)
    {
        byte[] saved;
        try
        {
            saved = File.ReadAllBytes(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }

        int length = saved.Length - sizeof(ulong);
        if (length < 0 || BitConverter.ToUInt64(saved, length) != XxHash64.HashToUInt64(saved.AsSpan(0, length), Format)) return null;
        using var reader = new BinaryReader(new MemoryStream(saved));
        byte[] Part() => reader.ReadBytes(reader.ReadInt32());
        var frameSet = new FrameSet(reader.ReadUInt64(), Part()) { estimate = Part() };
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            var frame = new Frame(reader.ReadInt32(), Part());
            if (frame.Step <= lastStep) frameSet.frames.Add(frame);
        }

        return frameSet;
    }

    public void Add(int step, double time, double lowest, double highest, SheetValues[] values)
    {
        frames.RemoveAll(frame => frame.Step >= step);
        frames.Add(new Frame(step, FrameEncoding.Frame(time, lowest, highest, values)));
        estimate = FrameEncoding.Estimate(time, values);

        // Dropping the frame that leaves the smallest gap keeps the first, the last, and an even spread between.
        int room = Math.Clamp((MostBytes - geometry.Length - estimate.Length - 32) / (frames[^1].Values.Length + 8), 2, MostFrames);
        while (frames.Count > room)
        {
            int densest = 1;
            for (int i = 2; i < frames.Count - 1; i++)
                if (Gap(i) < Gap(densest)) densest = i;
            frames.RemoveAt(densest);
        }

        int Gap(int frame) => frames[frame + 1].Step - frames[frame - 1].Step;
    }

    public void Save(string path)
    {
        byte[] content = ToBytes();
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        AtomicFile.Write(path, [.. content, .. BitConverter.GetBytes(XxHash64.HashToUInt64(content, Format))]);
    }

    public byte[] ToBytes() => FrameEncoding.Pack(writer =>
    {
        writer.Write(signature);
        Part(geometry);
        Part(estimate);
        writer.Write(frames.Count);
        foreach (var frame in frames)
        {
            writer.Write(frame.Step);
            Part(frame.Values);
        }

        void Part(byte[] part)
        {
            writer.Write(part.Length);
            writer.Write(part);
        }
    });

    private sealed record Frame(int Step, byte[] Values);
}
