using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// Moves the points about which the storage and the source are linearized. Each goes towards the new iterate, but only as
/// far as takes up the energy that the linear step gave it. So none jumps a peak of the capacity, or a pole of the source.
/// </summary>
internal sealed class Anchors(Side side)
{
    private const int Halvings = 30;

    // An anchor covers this share of its way to a wall. One that still comes this near is at no true pole, and passes.
    private const double Approach = 0.99, Touching = 1e-12;

    // It is not held back for so little.
    private const double Overshoot = 1.05;

    private readonly PointSamples layout = side.Domain.Samples(1);

    /// <summary>Puts them at the u of the step before.</summary>
    public void Reset()
    {
        foreach (var batch in side.Domain.Batches)
        {
            side.At.Load(batch);
            layout.Store(side.At.Cells, side.At.U1, side.Past.Anchor.Numbers);
        }
    }

    /// <summary>Moves them after the newest u.</summary>
    /// <param name="span">The range of u.</param>
    /// <returns>On this rank, the largest distance in u by which the linear step was misled at a break or a peak.</returns>
    public double Follow(Moment now, double span)
    {
        (var at, double misled) = (side.At, 0);
        foreach (var batch in side.Domain.Batches)
        {
            at.Load(batch);
            Values from = at.Anchor, to = at.U;
            bool passesFeature = false;
            foreach (var features in (ReadOnlySpan<StateFeatures?>)[at.Material.MeanCapacity?.Features, at.Material.SourceFeatures])
                passesFeature |= features?.MayLieBetween(at.Cells, now.DataTime, from, to) ?? false;
            layout.Store(at.Cells, passesFeature ? Limit(now, from, to, span, ref misled) : to, side.Past.Anchor.Numbers);
        }

        return misled;
    }

    private static Span<double> Numbers(in Values scalar) => Lanes.Numbers(scalar.All);

    private Values Limit(Moment now, in Values from, in Values to, double span, ref double misled)
    {
        var at = side.At;
        Values far = to.Copy(), near = from.Copy(), slope = Bdf2.Slope(at, now, from), source = at.OtherSource(now, from);
        StopAtWalls(at.Material.MeanCapacity?.Features, now, from, far, span);
        StopAtWalls(at.Material.SourceFeatures, now, from, far, span);
        Values given = slope * (to - from), taken = Taken(now, from, source, far), trial = far.Copy();
        Span<double> starts = Numbers(from), ends = Numbers(to), nearest = Numbers(near), farthest = Numbers(far), trials = Numbers(trial);
        Span<double> gains = Numbers(given), slopes = Numbers(slope), lastSlopes = Numbers(Bdf2.Slope(at, now, far));
        bool isHeld = false;
        for (int i = 0; i < starts.Length; i++)
        {
            double intake = Numbers(taken)[i];
            double slightest = Math.Min(slopes[i], lastSlopes[i]);
            double distance = slightest > 0 ? Math.Abs(intake - gains[i]) / slightest : Math.Abs(ends[i] - starts[i]);
            misled = Math.Max(misled, farthest[i] != ends[i] ? double.PositiveInfinity : distance);
            if (gains[i] != 0 && intake / gains[i] > Overshoot) isHeld = true;
            else nearest[i] = farthest[i];
        }

        for (int halving = 0; isHeld && halving < Halvings; halving++)
        {
            for (int i = 0; i < trials.Length; i++) trials[i] = (nearest[i] + farthest[i]) / 2;
            var intakes = Numbers(Taken(now, from, source, trial));
            for (int i = 0; i < trials.Length; i++) (intakes[i] / gains[i] < 1 ? nearest : farthest)[i] = trials[i];
        }

        return far;
    }

    // How much the storage less the source really grows from one u to another.
    private Values Taken(Moment now, in Values from, in Values sourceThere, in Values to) =>
        now.Lead * side.At.Enthalpy(now.DataTime, from, to) - now.Dt * (side.At.OtherSource(now, to) - sourceThere);

    private void StopAtWalls(StateFeatures? features, Moment now, in Values from, in Values to, double span)
    {
        Span<double> starts = Numbers(from), ends = Numbers(to);
        for (int i = 0; features is not null && i < starts.Length; i++)
        {
            var way = Bounds.Between(starts[i], ends[i]);
            foreach (var place in features.Within(way, side.At.Cells, i, now.DataTime).BreaksIn(way))
            {
                double distance = place.Low - starts[i];
                bool isInTheWay = Math.Abs(distance) > Touching * span && Math.Abs(distance) <= Math.Abs(ends[i] - starts[i]);
                if (isInTheWay && features.IsWall(place, side.At.Cells, i, now.DataTime)) ends[i] = starts[i] + Approach * distance;
            }
        }
    }
}
