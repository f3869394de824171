using SplitLsq.Reports.Pages;

namespace SplitLsq.Reports;

/// <summary>A curve of bounded size. It keeps both ends, and the lowest and highest value of each stretch, so no peak is lost.</summary>
internal sealed class ThinnedCurve
{
    private const int MostStretches = 200;

    private readonly List<Stretch> stretches = [];
    private Sample first, last;
    private long count, stride = 1;

    /// <summary>The largest magnitude so far.</summary>
    public double Peak { get; private set; }

    /// <summary>Times must rise. A value that is not finite is left out.</summary>
    public void Add(double time, double value)
    {
        if (!double.IsFinite(value)) return;
        last = new Sample(time, value);
        Peak = Math.Max(Peak, Math.Abs(value));
        if (count == 0) first = last;
        if (count == stride * MostStretches) Halve();
        if (count++ % stride == 0) stretches.Add(new Stretch(last, last));
        else stretches[^1] = stretches[^1].With(new Stretch(last, last));
    }

    public Series ToSeries(string name)
    {
        Sample[] kept = count == 0 ? [] : [first, .. stretches.SelectMany(stretch => new[] { stretch.Low, stretch.High }), last];
        kept = [.. kept.Distinct().OrderBy(sample => sample.Time)];
        return new Series(name, Array.ConvertAll(kept, sample => sample.Time), Array.ConvertAll(kept, sample => sample.Value));
    }

    private void Halve()
    {
        for (int i = 0; i < MostStretches / 2; i++) stretches[i] = stretches[2 * i].With(stretches[2 * i + 1]);
        stretches.RemoveRange(MostStretches / 2, MostStretches / 2);
        stride *= 2;
    }

    private readonly record struct Stretch(Sample Low, Sample High)
    {
        public Stretch With(Stretch next) =>
            new(next.Low.Value < Low.Value ? next.Low : Low, next.High.Value > High.Value ? next.High : High);
    }

    private readonly record struct Sample(double Time, double Value);
}
