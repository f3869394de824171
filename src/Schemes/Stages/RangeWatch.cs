using System.Numerics.Tensors;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>What one step made of the range of u.</summary>
/// <param name="Given">The values and ambients on the boundary.</param>
/// <param name="Allowed">What the maximum principle allows by the end of the step.</param>
internal readonly record struct StepRange(Bounds Range, Bounds Given, Bounds Allowed)
{
    public double Excess => Math.Max(0, Math.Max(Allowed.Low - Range.Low, Range.High - Allowed.High));

    public Bounds Clamped => new(Math.Clamp(Range.Low, Allowed.Low, Allowed.High), Math.Clamp(Range.High, Allowed.Low, Allowed.High));
}

/// <summary>Follows the range of u at its nodes, and the bounds that its data set to it. Every call is collective.</summary>
internal sealed class RangeWatch(Domain domain)
{
    private readonly IntervalProgram[] rates =
    [
        .. domain.Problem.Materials.Distinct()
            .Select(material => new IntervalProgram(material.Source.Components[0] / material.Capacity.Components[0])),
    ];

    /// <summary>Begins at these values, unless the watch has begun before.</summary>
    public void Begin(ref Progress progress, double[] u)
    {
        progress.Range = Together(RangeOf(u), Bounds.Nothing, Bounds.Nothing).Range;
        if (progress.Extremes.Width >= 0) return;
        progress.Extremes = progress.Expected = progress.Range;

        // A flux that remembers, or that lags, can carry u beyond all its data.
        progress.Allowed = domain.Traits.HasMemory || domain.Traits.HasRelaxation ? Bounds.Everything : progress.Range;
    }

    /// <param name="drive">This rank's part of the boundary's.</param>
    public StepRange Measure(in Progress progress, Moment now, double[] u, (Bounds Given, Bounds Reachable) drive)
    {
        var found = Together(RangeOf(u), drive.Given, drive.Reachable);
        var allowed = found.Allowed.With(progress.Allowed);
        return found with { Allowed = new(allowed.Low - Drift(now, allowed, sign: -1), allowed.High + Drift(now, allowed, sign: 1)) };
    }

    /// <summary>Takes in a step that is reported.</summary>
    public static void Report(ref Progress progress, Moment now, StepRange step)
    {
        progress.Extremes = progress.Extremes.With(step.Range);
        if (step.Excess > progress.Excess) (progress.Excess, progress.ExcessTime) = (step.Excess, now.T);
    }

    private static Bounds RangeOf(double[] u) => u.Length == 0 ? Bounds.Nothing : new(TensorPrimitives.Min<double>(u), TensorPrimitives.Max<double>(u));

    private StepRange Together(Bounds range, Bounds given, Bounds reachable)
    {
        Span<double> ends = [-range.Low, range.High, -given.Low, given.High, -reachable.Low, reachable.High];
        domain.Ranks.AllReduce(ends, Reduction.Max);
        return new StepRange(new(-ends[0], ends[1]), new(-ends[2], ends[3]), new(-ends[4], ends[5]));
    }

    // How far the sources can push u past one of its bounds within a step.
    private double Drift(Moment now, Bounds allowed, int sign)
    {
        double bound = sign > 0 ? allowed.High : allowed.Low, drift = 0;
        if (!double.IsFinite(bound)) return 0;
        Span<Bounds> box = [0, 0, 0, new(Math.Max(0, now.T - now.Dt), now.DataTime), bound];
        for (int axis = 0; axis < domain.Mesh.Dimension; axis++) box[axis] = new(domain.Summary.Lower[axis], domain.Summary.Upper[axis]);
        foreach (var rate in rates)
        {
            var found = rate.Over(box).Values;
            double push = sign > 0 ? found.High : -found.Low;
            if (push <= 0) continue;

            // If the source or the capacity depends on u, the rate holds only at the bound itself.
            drift = Math.Max(drift, double.IsNaN(push) || domain.Traits.HasStiffTerms ? double.PositiveInfinity : push * now.Dt);
        }

        return drift;
    }
}
