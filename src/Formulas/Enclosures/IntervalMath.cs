namespace SplitLsq.Formulas.Enclosures;

/// <summary>
/// Each operation over intervals. Roughness is judged by how far an argument ranges on the function's own scale, which
/// needs no samples and no knowledge of the units.
/// </summary>
internal static class IntervalMath
{
    // The ranges of an argument over which a Gauss rule of two or three points still follows the function.
    private const double ExponentRange = 1.5, AngleRange = 2, DivisorRatio = 2;

    private const double LargestExponent = 710, Saturation = 5, HighestPlainPower = 4;

    /// <param name="share">The part of the box's width that one piece takes, when the box is judged for its pieces.</param>
    public static Enclosure Apply(Operation operation, Bounds a, Bounds b, Bounds c, double share) => operation switch
    {
        Operation.Add => new(a + b),
        Operation.Subtract => new(a - b),
        Operation.Multiply => new(a * b),
        Operation.Divide => new(a * b.Reciprocal, OfDivisor(b, share)),
        Operation.Power => Power(a, b, share),
        Operation.Negate => new(-a),
        Operation.Less => Test(a.High < b.Low, a.Low >= b.High),
        Operation.LessOrEqual => Test(a.High <= b.Low, a.Low > b.High),
        Operation.Equal => new(a.Width == 0 && a == b ? 1 : new Bounds(0, a.High < b.Low || b.High < a.Low ? 0 : 1)),
        Operation.If => a.IsZero ? new(c) : a.Low > 0 || a.High < 0 ? new(b) : new(b.With(c), Roughness.Broken),
        Operation.Min => new(new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High)), If((a - b).Crosses(0), Roughness.Broken)),
        Operation.Max => new(new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High)), If((a - b).Crosses(0), Roughness.Broken)),
        Operation.Abs => new(a.Absolute, If(a.Crosses(0), Roughness.Broken)),
        Operation.Floor => new(Ends(operation, a), If(Math.Floor(a.Low) < Math.Floor(a.High), Roughness.Broken)),
        Operation.Sqrt or Operation.Log or Operation.Log10 => new(Ends(operation, NotNegative(a)), If(a.Crosses(0), Roughness.Bent)),
        Operation.Exp => new(Ends(operation, a), OfExponent(a, share)),
        Operation.Sin => Wave(a - Math.PI / 2, Ends(operation, a), share),
        Operation.Cos => Wave(a, Ends(operation, a), share),
        Operation.Tan => Holds(a - Math.PI / 2, Math.PI) ? new(Bounds.Everything, Roughness.Broken) : new(Ends(operation, a)),
        Operation.Asin or Operation.Acos => new(Ends(operation, new(Math.Max(a.Low, -1), Math.Min(a.High, 1)))),
        Operation.Atan => new(Ends(operation, a), If(share * a.Width > 1 + a.Absolute.Low, Roughness.Steep)),
        Operation.Atan2 => Angle(a, b),
        Operation.Sinh => new(Ends(operation, a)),
        Operation.Cosh => new(Ends(operation, a.Absolute)),
        _ => new(Ends(operation, a), If(share * a.Width > ExponentRange && a.Absolute.Low < Saturation, Roughness.Steep)),
    };

    private static Roughness If(bool holds, Roughness roughness) => holds ? roughness : Roughness.None;

    // It keeps a little width, so that the edge of a function's domain is not taken for a constant.
    private static Bounds NotNegative(Bounds a) => a.Crosses(0) ? new(0, Math.Max(a.High, 1e-300)) : a;

    private static Bounds Ends(Operation monotone, Bounds a) =>
        Bounds.Between(ScalarMath.Apply(monotone, a.Low, 0, 0), ScalarMath.Apply(monotone, a.High, 0, 0));

    private static Enclosure Test(bool always, bool never) => always ? new(1) : never ? new(0) : new(new(0, 1), Roughness.Broken);

    // Far down a tail there is little to miss, so more is allowed there.
    private static Roughness OfExponent(Bounds a, double share)
    {
        double range = share * a.Width;
        bool isSteep = range > ExponentRange && range > ExponentRange * Math.Exp(-Math.Min(a.High, 0) / 4);
        return If(isSteep && a.Low < LargestExponent, Roughness.Steep);
    }

    private static Roughness OfDivisor(Bounds b, double share) =>
        b.Width == 0 ? Roughness.None
        : b.Low <= 0 && b.High >= 0 ? Roughness.Broken | Roughness.Steep
        : If(share * b.Width > (DivisorRatio - 1) * b.Absolute.Low, Roughness.Steep);

    private static bool Holds(Bounds a, double period) => !(Math.Ceiling(a.Low / period) > Math.Floor(a.High / period));

    private static Enclosure Wave(Bounds fromCrest, Bounds ends, double share) => new(
        new(Holds(fromCrest - Math.PI, Math.Tau) ? -1 : ends.Low, Holds(fromCrest, Math.Tau) ? 1 : ends.High),
        If(share * fromCrest.Width > AngleRange, Roughness.Steep));

    private static Enclosure Angle(Bounds y, Bounds x) => x.Low <= 0 && y.Low <= 0 && y.High >= 0 && x.Width + y.Width > 0
        ? new(new(-Math.PI, Math.PI), Roughness.Bent)
        : new(Bounds.Between(Math.Atan2(y.Low, x.Low), Math.Atan2(y.Low, x.High))
            .With(Bounds.Between(Math.Atan2(y.High, x.Low), Math.Atan2(y.High, x.High))));

    private static Enclosure Power(Bounds a, Bounds b, double share)
    {
        double power = b.Low;
        if (b == 2) return new(a.Absolute * a.Absolute);
        if (b.Width != 0)
        {
            var exponent = b * Ends(Operation.Log, NotNegative(a));
            return new(a.Low < 0 ? Bounds.Everything : Ends(Operation.Exp, exponent), OfExponent(exponent, share));
        }

        var roughness = power < 0 ? OfDivisor(a, share) : If(!double.IsInteger(power) && a.Crosses(0), Roughness.Bent);
        if (power > HighestPlainPower && a.Magnitude <= 1)
        {
            // A high power of a wave is a train of pulses.
            double crest = power * Math.Log(a.Magnitude);
            roughness |= OfExponent(new(crest - power * a.Width / a.Magnitude, crest), share);
        }

        var bases = !double.IsInteger(power) ? NotNegative(a) : double.IsEvenInteger(power) ? a.Absolute : a;
        bool passesPole = power < 0 && bases.Low < 0 && bases.High >= 0;
        return new(passesPole ? Bounds.Everything : Bounds.Between(Math.Pow(bases.Low, power), Math.Pow(bases.High, power)), roughness);
    }
}
