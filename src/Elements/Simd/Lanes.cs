using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using SplitLsq.Algebra;

namespace SplitLsq.Elements;

/// <summary>
/// One number for each cell of a batch. Code written for one cell thus runs on several at once, and four vector
/// registers at a time hide the cost of its short loops.
/// </summary>
internal readonly struct Lanes
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<double> a, b, c, d;

    [MethodImpl(Inline)]
    public Lanes(double value) => a = b = c = d = new Vector<double>(value);

    [MethodImpl(Inline)]
    private Lanes(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
    {
        this.a = a;
        this.b = b;
        this.c = c;
        this.d = d;
    }

    public static int Count => 4 * Vector<double>.Count;

    /// <summary>False if any lane is zero, negative or NaN.</summary>
    public bool AllPositive
    {
        [MethodImpl(Inline)]
        get => Vector.GreaterThanAll(a, default) & Vector.GreaterThanAll(b, default) & Vector.GreaterThanAll(c, default) & Vector.GreaterThanAll(d, default);
    }

    // Vector.MultiplyAddEstimate would decide the same, but precompiled code makes it a call for each number.
    private static bool IsFused
    {
        [MethodImpl(Inline)]
        get => Fma.IsSupported || AdvSimd.IsSupported;
    }

    [MethodImpl(Inline)]
    public static Lanes operator +(in Lanes x, in Lanes y) => new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d);

    [MethodImpl(Inline)]
    public static Lanes operator -(in Lanes x, in Lanes y) => new(x.a - y.a, x.b - y.b, x.c - y.c, x.d - y.d);

    [MethodImpl(Inline)]
    public static Lanes operator -(in Lanes x) => new(-x.a, -x.b, -x.c, -x.d);

    [MethodImpl(Inline)]
    public static Lanes operator *(in Lanes x, in Lanes y) => new(x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d);

    [MethodImpl(Inline)]
    public static Lanes operator /(in Lanes x, in Lanes y) => new(x.a / y.a, x.b / y.b, x.c / y.c, x.d / y.d);

    [MethodImpl(Inline)]
    public static Lanes operator *(double factor, in Lanes x) => new Lanes(factor) * x;

    /// <summary>x y + z.</summary>
    [MethodImpl(Inline)]
    public static Lanes MultiplyAdd(in Lanes x, in Lanes y, in Lanes z) => IsFused
        ? new(Vector.FusedMultiplyAdd(x.a, y.a, z.a), Vector.FusedMultiplyAdd(x.b, y.b, z.b), Vector.FusedMultiplyAdd(x.c, y.c, z.c), Vector.FusedMultiplyAdd(x.d, y.d, z.d))
        : x * y + z;

    /// <summary>Starts to fetch the first of the entries that lie <paramref name="distance"/> further on than these.</summary>
    public static unsafe void Prefetch(Span<Lanes> entries, int distance)
    {
        nint bytes = Math.Min(entries.Length * sizeof(Lanes), 2 * Simd.Ahead);
        fixed (Lanes* start = entries)
        {
            for (nint ahead = 0; ahead < bytes; ahead += Simd.CacheLine) Simd.Prefetch(start + distance, ahead);
        }
    }

    /// <summary>The same memory as plain numbers: lane l of entry i is at <c>i * Count + l</c>.</summary>
    [MethodImpl(Inline)]
    public static Span<double> Numbers(Span<Lanes> entries) => MemoryMarshal.Cast<Lanes, double>(entries);
}
