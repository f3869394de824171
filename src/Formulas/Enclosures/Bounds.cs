namespace SplitLsq.Formulas.Enclosures;

/// <summary>A closed interval, with the arithmetic that encloses every result, rounding aside.</summary>
internal readonly record struct Bounds(double Low, double High)
{
    public static Bounds Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Bounds Nothing => new(double.PositiveInfinity, double.NegativeInfinity);

    public double Width => High - Low;

    public double Magnitude => Math.Max(Math.Abs(Low), Math.Abs(High));

    public bool IsZero => Low == 0 && High == 0;

    public Bounds Absolute => new(Low > 0 ? Low : High < 0 ? -High : 0, Magnitude);

    public Bounds Reciprocal => Low > 0 || High < 0 ? new(1 / High, 1 / Low) : Everything;

    public static implicit operator Bounds(double value) => new(value, value);

    public static Bounds operator +(Bounds a, Bounds b) => new(a.Low + b.Low, a.High + b.High);

    public static Bounds operator -(Bounds a, Bounds b) => new(a.Low - b.High, a.High - b.Low);

    public static Bounds operator -(Bounds a) => new(-a.High, -a.Low);

    public static Bounds operator *(Bounds a, Bounds b) =>
        Between(Times(a.Low, b.Low), Times(a.Low, b.High)).With(Between(Times(a.High, b.Low), Times(a.High, b.High)));

    public static Bounds Between(double a, double b) => a <= b ? new(a, b) : new(b, a);

    /// <summary>The smallest interval that holds both.</summary>
    public Bounds With(Bounds other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    /// <summary>Whether a value lies inside or on the upper end, so that it belongs to one of two intervals that meet.</summary>
    public bool Crosses(double value) => Low < value && value <= High;

    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;
}

/// <summary>Why a few samples may not show what a formula does over a box.</summary>
[Flags]
internal enum Roughness
{
    None = 0,

    /// <summary>Its slope jumps, but nothing hides there.</summary>
    Bent = 1,

    /// <summary>It is smooth, on a scale below the box's.</summary>
    Steep = 2,

    /// <summary>It may jump, turn sharply or have a pole.</summary>
    Broken = 4,
}

/// <summary>What a formula may be over a box.</summary>
internal readonly record struct Enclosure(Bounds Values, Roughness Roughness = Roughness.None);
