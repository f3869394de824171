using System.IO.Hashing;
using SplitLsq.Memory;
using SplitLsq.Platform;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Checkpoints;

/// <summary>One rank's file in a checkpoint: for each field in turn, the 64-bit ids of its cells and then their numbers, little-endian.</summary>
internal static class PieceFile
{
    public static string Name(int rank) => $"rank-{rank}.bin";

    /// <summary>Returns the checksum, once the file is on the disk.</summary>
    public static ulong Write(string path, IReadOnlyList<StateField> fields)
    {
        var hash = new XxHash3();
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        foreach (var field in fields)
        {
            Append(field.CellIds);
            Append(field.Values);
        }

        Host.Current.Sync(file);
        return hash.GetCurrentHashAsUInt64();

        void Append<T>(T[] numbers)
            where T : unmanaged
        {
            foreach (var bytes in RawBytes.Of(numbers))
            {
                hash.Append(bytes);
                file.Write(bytes);
            }
        }
    }

    /// <summary>What is wrong with the file, or null if it is as the manifest says.</summary>
    public static string? Damage(string folder, Manifest manifest, int rank)
    {
        try
        {
            using var file = File.OpenRead(Path.Combine(folder, Name(rank)));
            var expected = Offset(manifest, rank, manifest.Fields.Length);
            if (file.Length != expected) return $"{Name(rank)} has {file.Length} bytes in place of {expected}";
            var hash = new XxHash3();
            hash.Append(file);
            return hash.GetCurrentHashAsUInt64() == manifest.Pieces[rank].Checksum ? null : $"{Name(rank)} does not match its checksum";
        }
        catch (FileNotFoundException)
        {
            return $"{Name(rank)} is missing";
        }
    }

    /// <summary>Reads one of <paramref name="shares"/> equal shares of a field, whichever files it lies in.</summary>
    public static StateField ReadShare(string folder, Manifest manifest, int field, int share, int shares)
    {
        var (name, width) = manifest.Fields[field];
        long total = manifest.Pieces.Sum(piece => piece.Cells[field]);
        long first = total * share / shares, end = total * (share + 1) / shares;
        var read = new StateField(name, width, new long[end - first], new double[(end - first) * width]);

        long pieceStart = 0;
        for (int rank = 0; rank < manifest.Pieces.Length; rank++)
        {
            long cells = manifest.Pieces[rank].Cells[field];
            long from = Math.Max(first, pieceStart), to = Math.Min(end, pieceStart + cells);
            if (from < to)
            {
                using var file = File.OpenRead(Path.Combine(folder, Name(rank)));
                long offset = (long)Offset(manifest, rank, field), skipped = from - pieceStart;
                int place = (int)(from - first), count = (int)(to - from);
                Read(file, offset + skipped * sizeof(long), read.CellIds.AsSpan(place, count));
                Read(file, offset + cells * sizeof(long) + skipped * width * sizeof(double), read.Values.AsSpan(place * width, count * width));
            }

            pieceStart += cells;
        }

        return read;
    }

    private static Int128 Offset(Manifest manifest, int rank, int field)
    {
        Int128 bytes = 0;
        for (int earlier = 0; earlier < field; earlier++) bytes += (Int128)manifest.Pieces[rank].Cells[earlier] * manifest.Fields[earlier].RecordBytes;
        return bytes;
    }

    private static void Read<T>(FileStream file, long offset, Span<T> numbers)
        where T : unmanaged
    {
        file.Position = offset;
        foreach (var bytes in RawBytes.Of(numbers)) file.ReadExactly(bytes);
    }
}
