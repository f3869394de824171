using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
    public static Lanes MultiplyAdd(in Lanes x, in Lanes y, in Lanes z) => new(
        Vector.MultiplyAddEstimate(x.a, y.a, z.a),
        Vector.MultiplyAddEstimate(x.b, y.b, z.b),
        Vector.MultiplyAddEstimate(x.c, y.c, z.c),
        Vector.MultiplyAddEstimate(x.d, y.d, z.d));

    /// <summary>The same memory as plain numbers: lane l of entry i is at <c>i * Count + l</c>.</summary>
    [MethodImpl(Inline)]
    public static Span<double> Numbers(Span<Lanes> entries) => MemoryMarshal.Cast<Lanes, double>(entries);
}
