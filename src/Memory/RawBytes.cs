using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SplitLsq.Memory;

/// <summary>The bytes of an array, which may be more than the 2 GiB that a span can hold. Enumerating gives them in pieces.</summary>
internal ref struct RawBytes
{
    private const int LongestPiece = 1 << 26;

    private readonly ref byte first;
    private long given;

    private RawBytes(ref byte first, long length)
    {
        this.first = ref first;
        Length = length;
    }

    public long Length { get; }

    public Span<byte> Current { get; private set; }

    public static RawBytes Of<T>(T[]? values)
        where T : unmanaged => Of(values.AsSpan());

    public static RawBytes Of<T>(Span<T> values)
        where T : unmanaged =>
        new(ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(values)), (long)values.Length * Unsafe.SizeOf<T>());

    public readonly RawBytes GetEnumerator() => this;

    public bool MoveNext()
    {
        if (given == Length) return false;
        Current = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref first, (nint)given), (int)Math.Min(LongestPiece, Length - given));
        given += Current.Length;
        return true;
    }
}
