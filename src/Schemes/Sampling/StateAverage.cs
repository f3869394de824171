using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>The mean of a coefficient over a span of u, integrated piece by piece, so that no peak or jump in it is missed.</summary>
internal sealed class StateAverage(Coefficient formulas, CompiledCoefficient coefficient)
{
    // The points of the two-point Gauss rule stand for this much of their distance on either side, which makes up the cell.
    private static readonly double Reach = Math.Sqrt(3) / 4;

    private List<double>[] cuts = [];
    private int[] nextCut = [];

    public StateFeatures Features { get; } = new(formulas);

    /// <summary>At each point, the mean from u = a to u = b.</summary>
    public Values Between(CellMap cells, double t, in Values a, in Values b)
    {
        if (!Features.MayLieBetween(cells, t, a, b)) return Gauss(cells, t, a, b - a);
        Values start = cells.Workspace.New(ValueKind.Scalar), length = start.Copy(), share = start.Copy(), sum = default;
        Span<double> first = Lanes.Numbers(a.All), second = Lanes.Numbers(b.All);
        Span<double> starts = Lanes.Numbers(start.All), lengths = Lanes.Numbers(length.All), shares = Lanes.Numbers(share.All);
        if (cuts.Length < first.Length) (cuts, nextCut) = (new List<double>[first.Length], new int[first.Length]);
        for (int i = 0; i < first.Length; i++)
        {
            var span = Bounds.Between(first[i], second[i]);
            cuts[i] = Features.Within(span, cells, i, t).Cuts;
            nextCut[i] = cuts[i].CountUpTo(span.Low);
        }

        // Each round takes the next piece of every point. One that has none left takes its last again, with no share.
        for (int round = 0, left = 1; left > 0; round++)
        {
            left = 0;
            for (int i = 0; i < first.Length; i++)
            {
                var span = Bounds.Between(first[i], second[i]);
                int cut = nextCut[i] + round;
                double low = round == 0 ? span.Low : cut <= cuts[i].Count ? cuts[i][cut - 1] : span.High;
                double high = cut < cuts[i].Count ? Math.Min(cuts[i][cut], span.High) : span.High;
                shares[i] = span.Width > 0 ? Math.Max(high - low, 0) / span.Width : round == 0 ? 1 : 0;
                if (round == 0 || low < high) (starts[i], lengths[i]) = (low, high - low);
                if (high < span.High) left++;
            }

            sum += share * Gauss(cells, t, start, length);
        }

        return sum;
    }

    /// <summary>
    /// The coefficient at u, but where it breaks within the span of u that a point stands for, its mean over that span.
    /// That keeps it continuous in u, which an iteration needs, and on an interval it is Kirchhoff's transform.
    /// </summary>
    public Values Around(CellMap cells, double t, in Values u)
    {
        Values low = u.Copy(), high = u.Copy();
        Span<double> states = Lanes.Numbers(u.All), lows = Lanes.Numbers(low.All), highs = Lanes.Numbers(high.All);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var inCell = Bounds.Nothing;
            for (int i = lane; i < states.Length; i += Lanes.Count) inCell = inCell.With(states[i]);
            for (int i = lane; i < states.Length; i += Lanes.Count)
            {
                lows[i] -= Reach * inCell.Width;
                highs[i] += Reach * inCell.Width;
            }
        }

        bool isRough = false;
        for (int i = 0, count = Features.MayLieBetween(cells, t, low, high) ? states.Length : 0; i < count; i++)
        {
            if (IsSharp(new Bounds(lows[i], highs[i]), cells, i, t)) isRough = true;
            else lows[i] = highs[i] = states[i];
        }

        return isRough ? Between(cells, t, low, high) : coefficient.At(cells, t, u);
    }

    // A single cut may be one of many along a smooth slope, and a wall must not be reached over.
    private bool IsSharp(Bounds span, CellMap cells, int point, double t)
    {
        var features = Features.Within(span, cells, point, t);
        int count = features.Cuts.CountUpTo(span.High) - features.Cuts.CountUpTo(span.Low);
        if (count == 0) return false;
        var breaks = features.BreaksIn(span);
        foreach (var place in breaks)
            if (Features.IsWall(place, cells, point, t)) return false;
        return breaks.Length > 0 || count > 2;
    }

    private Values Gauss(CellMap cells, double t, in Values start, in Values length)
    {
        Values sum = default;
        foreach ((double place, double weight) in Pieces.Gauss) sum += weight * coefficient.At(cells, t, start + place * length);
        return sum;
    }
}
