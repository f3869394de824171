using System.Numerics;
using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;

namespace SplitLsq.Formulas.Evaluation;

/// <summary>
/// exp, sin and cos over rows, to about one unit in the last place: the argument is reduced, and a Taylor polynomial does
/// the rest. Vector.Exp and Vector.Sin measured slower, with a call for each vector, and Vector.Exp turns to scalar
/// code in the tails of every Gaussian.
/// </summary>
internal static unsafe class VectorFunctions
{
    // Adding this rounds to a whole number, and leaves that number in the lowest bits.
    private const double Rounder = 1.5 * (1L << 52);

    // Each constant is a sum of parts. All but the last have 32 bits, so that their multiples are exact.
    private const double Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;
    private const double HalfPiHigh = 1.5707963267341256, HalfPiMiddle = 6.077100506303966e-11, HalfPiLow = 2.0222662487959506e-21;
    private const double LargestReducedAngle = 1e6;

    /// <summary>Gives 0 below e⁻⁷⁰⁸, where normal numbers end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp(double* source, double* target, nint count)
    {
        for (nint i = 0; i < count; i += Doubles.Count)
        {
            var x = Vector.Load(source + i);
            var vanishes = Vector.LessThan<double>(x, new Doubles(-708));
            x = Vector.ConditionalSelect(Vector.GreaterThan(x, new Doubles(710)), new Doubles(710), Vector.AndNot(x, vanishes));

            // x = k ln 2 + r. The even and odd terms are two chains that the processor runs side by side.
            var rounded = Step(x, new Doubles(1 / 0.6931471805599453), Rounder);
            var k = rounded - new Doubles(Rounder);
            var r = Reduce(Reduce(x, k, Ln2High), k, Ln2Low);
            var s = r * r;
            var even = Step(Step(Step(Step(Step(new Doubles(1.0 / 479001600), s, 1.0 / 3628800), s, 1.0 / 40320), s, 1.0 / 720), s, 1.0 / 24), s, 0.5);
            var odd = Step(Step(Step(Step(Step(new Doubles(1.0 / 6227020800), s, 1.0 / 39916800), s, 1.0 / 362880), s, 1.0 / 5040), s, 1.0 / 120), s, 1.0 / 6);
            var tail = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(odd, r, even), s, r);

            // 2ᵏ is applied as 2 · 2ᵏ⁻¹, because 2¹⁰²⁴ is not a number that can be held.
            var halfScale = Vector.AsVectorDouble((Vector.AsVectorInt64(rounded) + new Vector<long>(1022)) << 52);
            Vector.AndNot(Step(tail, new Doubles(2), 2) * halfScale, vanishes).Store(target + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SinOrCos(double* source, double* target, nint count, bool cosine)
    {
        // A cosine is the sine of one quarter turn more.
        var shift = new Vector<long>(cosine ? 1 : 0);
        nint i = 0;
        for (; i < count; i += Doubles.Count)
        {
            var x = Vector.Load(source + i);
            if (!Vector.LessThanAll(Vector.Abs(x), new Doubles(LargestReducedAngle)))
                break;

            // x = k π/2 + r
            var rounded = Step(x, new Doubles(2 / Math.PI), Rounder);
            var k = rounded - new Doubles(Rounder);
            var r = Reduce(Reduce(Reduce(x, k, HalfPiHigh), k, HalfPiMiddle), k, HalfPiLow);
            var s = r * r;
            var sin = Step(Step(Step(new Doubles(-1.0 / 1307674368000), s, 1.0 / 6227020800), s, -1.0 / 39916800), s, 1.0 / 362880);
            sin = Vector.MultiplyAddEstimate(Step(Step(Step(sin, s, -1.0 / 5040), s, 1.0 / 120), s, -1.0 / 6), s * r, r);
            var cos = Step(Step(Step(new Doubles(1.0 / 20922789888000), s, -1.0 / 87178291200), s, 1.0 / 479001600), s, -1.0 / 3628800);
            cos = Step(Step(Step(Step(Step(cos, s, 1.0 / 40320), s, -1.0 / 720), s, 1.0 / 24), s, -0.5), s, 1);

            var quarters = Vector.AsVectorInt64(rounded) + shift;
            var unsigned = Vector.ConditionalSelect(Vector.Equals(quarters & Vector<long>.One, Vector<long>.Zero), sin, cos);
            (unsigned ^ Vector.AsVectorDouble(quarters >>> 1 << 63)).Store(target + i);
        }

        for (; i < count; i++)
            target[i] = cosine ? Math.Cos(source[i]) : Math.Sin(source[i]);
    }

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Step(Doubles sum, Doubles x, double coefficient) => Vector.MultiplyAddEstimate(sum, x, new Doubles(coefficient));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Reduce(Doubles x, Doubles multiple, double part) => Vector.MultiplyAddEstimate(multiple, new Doubles(-part), x);
}
