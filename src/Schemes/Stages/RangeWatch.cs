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

    private readonly IntervalProgram[] wells = [.. domain.Problem.Points.Select(point => new IntervalProgram(point.Power.Components[0]))];

    // What a flow's wells and sources bring in.
    private readonly Bounds injected = domain.Problem.Flow is not { } flow ? Bounds.Nothing
        : flow.Inflows.Where((_, well) => flow.Rates[well] > 0).Aggregate(flow.IsRecharged ? 0 : Bounds.Nothing, (all, u) => all.With(u));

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
        var allowed = found.Allowed.With(progress.Allowed).With(injected);
        return found with { Allowed = new(allowed.Low - Drift(now, allowed, sign: -1), allowed.High + Drift(now, allowed, sign: 1)) };
    }

    /// <summary>Any source has all the time there is, and a body that nothing anchors has no bounds.</summary>
    public StepRange MeasureSteady(double[] u, (Bounds Given, Bounds Reachable) drive)
    {
        var found = Measure(new Progress { Allowed = Bounds.Nothing }, Moment.Steady(step: 1), u, drive);
        return found.Allowed.Width >= 0 ? found : found with { Allowed = Bounds.Everything };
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
        Span<Bounds> box = [0, 0, 0, new(Math.Clamp(now.T - now.Dt, 0, Math.Max(now.DataTime, 0)), now.DataTime), bound];
        for (int axis = 0; axis < domain.Mesh.Dimension; axis++) box[axis] = new(domain.Summary.Lower[axis], domain.Summary.Upper[axis]);
        foreach (var power in wells)
            if (power.Over(box).Values is var range && (sign > 0 ? range.High : -range.Low) is not <= 0) return double.PositiveInfinity;
        foreach (var rate in rates)
        {
            var found = rate.Over(box).Values;
            double push = sign > 0 ? found.High : -found.Low;
            if (push <= 0) continue;

            // If the source or the capacity depends on u, the rate holds only at the bound itself.
            drift = Math.Max(drift, double.IsNaN(push) || domain.Traits.HasStiffTerms || now.IsSteady ? double.PositiveInfinity : push * now.Dt);
        }

        return drift;
    }
}
