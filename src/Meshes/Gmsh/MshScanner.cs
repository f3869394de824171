using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;
using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Reads the numbers and lines of a file through one small buffer, as text or in binary.</summary>
internal sealed class MshScanner(Stream stream, Findings findings)
{
    private const int LongestNumber = 128;
    private const int SafeDigits = 18;
    private const int LongestLine = 4096;

    private readonly byte[] buffer = new byte[1 << 16];
    private readonly long length = stream.Length;
    private long fetched;
    private int start, end, line = 1;
    private bool swapped;

    /// <summary>The width in bytes of a binary count; 0 in an ASCII file.</summary>
    public int SizeWidth { get; private set; }

    public bool IsBinary => SizeWidth > 0;

    /// <summary>The current line; 0 in a binary file.</summary>
    public int Line => IsBinary ? 0 : line;

    private long Remaining => length - fetched + (end - start);

    public InputException Error(string cause) => findings.Error(IsBinary ? $"at byte {length - Remaining}, {cause}" : cause, Line);

    /// <summary>Reads the binary 1 that shows the byte order. From here on, numbers are binary.</summary>
    public void BeginBinary(int sizeWidth)
    {
        EndLine();
        SizeWidth = sizeWidth;
        int one = Int();
        swapped = one == 1 << 24;
        if (one != 1 && !swapped) throw Error("the header says binary, but the mark of the byte order is missing. Save the mesh again.");
    }

    public int Int()
    {
        if (!IsBinary) return TextInt();
        int value = BinaryPrimitives.ReadInt32LittleEndian(Take(4));
        return swapped ? BinaryPrimitives.ReverseEndianness(value) : value;
    }

    /// <summary>A number that binary files store at the width of a count.</summary>
    public long Size() => !IsBinary ? TextLong() : SizeWidth == 4 ? (uint)Int() : BinaryLong();

    public double Real()
    {
        if (IsBinary) return BitConverter.Int64BitsToDouble(BinaryLong());
        var text = Ahead();
        if (!Utf8Parser.TryParse(text, out double value, out int used) || !EndsWord(text, used)) throw Unexpected("a number");
        start += used;
        return value;
    }

    public int TextInt()
    {
        long value = TextLong();
        return value is > int.MinValue and <= int.MaxValue ? (int)value : throw Error($"the number {value} is too large here.");
    }

    public long TextLong()
    {
        // Most of a file is short runs of digits, which this loop reads faster than the general parser.
        var text = Ahead();
        long value = 0;
        int used = 0;
        while (used < text.Length && char.IsAsciiDigit((char)text[used])) value = 10 * value + (text[used++] - '0');
        if ((used is 0 or > SafeDigits && !Utf8Parser.TryParse(text, out value, out used)) || !EndsWord(text, used)) throw Unexpected("a whole number");
        start += used;
        return value;
    }

    /// <summary>Passes over numbers of no interest, such as bounding boxes, which need not even be finite.</summary>
    public void SkipReals(int count)
    {
        for (int i = 0; i < count; i++)
        {
            if (IsBinary) Take(8);
            else if (Ahead() is [] or [(byte)'$', ..]) throw Unexpected("a number");
            else start += WordLength();
        }
    }

    /// <summary>Checks a count against what the rest of the file can hold, before anything is allocated for it.</summary>
    /// <param name="numbersEach">The fewest numbers that one item takes.</param>
    public int Bounded(long count, int numbersEach, string items)
    {
        if (count < 0 || count > Remaining / (numbersEach * (IsBinary ? 4 : 2)))
            throw Error($"the file announces {count} {items}, but is too short to hold them. It is cut short or damaged.");
        if (count > ElementList.Limit) throw Error($"{count} {items} are more than the {ElementList.Limit} that a file may hold. Use a coarser mesh and mesh.refine.");
        return (int)count;
    }

    /// <summary>The next word, which is empty at the end of the file.</summary>
    public string Word()
    {
        var word = Ahead()[..WordLength()];
        start += word.Length;
        return Encoding.Latin1.GetString(word);
    }

    public void Expect(string word)
    {
        if (!Ascii.Equals(Ahead()[..WordLength()], word)) throw Unexpected(word);
        start += word.Length;
    }

    /// <summary>What is left of the line, without its end. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> RestOfLine()
    {
        Fill(LongestLine);
        var text = buffer.AsSpan(start, Math.Min(LongestLine, end - start));
        int count = text.IndexOf((byte)'\n');
        if (count < 0) count = text.IndexOf((byte)'\r');
        if (count < 0) throw text.Length < LongestLine ? CutShort() : Error($"the line is longer than {LongestLine} characters.");
        start += count;
        return text[..count];
    }

    /// <summary>Steps over the end of the line, after which binary data may begin.</summary>
    public void EndLine()
    {
        RestOfLine();
        start++;
        line++;
    }

    /// <summary>Steps over the given bytes, if they come next.</summary>
    public bool Accept(ReadOnlySpan<byte> bytes)
    {
        Fill(bytes.Length);
        if (!buffer.AsSpan(start..end).StartsWith(bytes)) return false;
        start += bytes.Length;
        return true;
    }

    /// <summary>Moves to just after a marker. Returns false if the file ends first.</summary>
    public bool SkipPast(string marker)
    {
        byte[] wanted = Encoding.Latin1.GetBytes(marker);
        while (Fill(wanted.Length))
        {
            var text = buffer.AsSpan(start..end);
            int found = text.IndexOf(wanted);
            int passed = found >= 0 ? found + wanted.Length : text.Length - wanted.Length + 1;
            line += text[..passed].Count((byte)'\n');
            start += passed;
            if (found >= 0) return true;
        }

        return false;
    }

    private static bool EndsWord(ReadOnlySpan<byte> text, int used) => used < LongestNumber && (used == text.Length || text[used] <= ' ');

    private InputException CutShort() => Error("the file ends in the middle of a section. It is cut short.");

    private InputException Unexpected(string wanted) => Word() is { Length: > 0 } found ? Error($"expected {wanted}, but found {Names.Quote(found)}.") : CutShort();

    private long BinaryLong()
    {
        long value = BinaryPrimitives.ReadInt64LittleEndian(Take(8));
        return swapped ? BinaryPrimitives.ReverseEndianness(value) : value;
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (end - start < count && !Fill(count)) throw CutShort();
        start += count;
        return buffer.AsSpan(start - count, count);
    }

    // Skips white space, and returns enough of what follows to hold any number.
    private ReadOnlySpan<byte> Ahead()
    {
        while (end - start >= LongestNumber || Fill(LongestNumber) || start < end)
        {
            byte next = buffer[start];
            if (next > ' ') break;
            if (next == '\n') line++;
            start++;
        }

        return buffer.AsSpan(start, Math.Min(LongestNumber, end - start));
    }

    private int WordLength()
    {
        var text = Ahead();
        int count = text.IndexOfAnyInRange((byte)0, (byte)' ');
        return count < 0 ? text.Length : count;
    }

    private bool Fill(int count)
    {
        if (end - start >= count) return true;
        if (fetched == length) return false;
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        int more = (int)Math.Min(buffer.Length - end, length - fetched);
        stream.ReadExactly(buffer, end, more);
        fetched += more;
        end += more;
        return end >= count;
    }
}
