using System.Globalization;
using SplitLsq.Parallel;

namespace SplitLsq.Reports.Pages;

/// <summary>A lane for each rank, or for a few of each group, over as much of the run as can be told apart.</summary>
internal sealed record TimelineChart(IReadOnlyList<RankTimeline> Ranks) : Block
{
    private const int LanesPerGroup = 6;
    private const int IntervalsPerLane = 800;

    public override void Write(Html html)
    {
        var lanes = new List<RankTimeline>();
        for (int first = 0, end; first < Ranks.Count; first = end)
        {
            for (end = first + 1; end < Ranks.Count && Ranks[end].Group == Ranks[first].Group;) end++;
            int shown = Math.Min(end - first, LanesPerGroup);
            for (int i = 0; i < shown; i++) lanes.Add(Ranks[first + i * (end - first) / shown]);
        }

        double horizon = double.PositiveInfinity;
        foreach (var lane in lanes) horizon = Math.Min(horizon, Horizon(lane.Intervals));
        var parts = new string[(int)Activity.Halo];
        for (int part = 0; part < parts.Length; part++) parts[part] = RankTimeline.NameOf((Activity)part);

        string caption = "What each rank did";
        if (lanes.Count < Ranks.Count) caption += string.Create(CultureInfo.InvariantCulture, $" ({lanes.Count} of {Ranks.Count} ranks)");
        if (double.IsFinite(horizon)) caption += $" in the first {Html.Figure(horizon)} s";
        BarChart.Write(html, "timeline", caption, "wall time in seconds", parts, lanes.ConvertAll(lane => Row(lane, horizon)));
    }

    // When the lane is full. Intervals come in the order in which they ended.
    private static double Horizon(IReadOnlyList<Interval> intervals)
    {
        for (int i = 0, count = 0; i < intervals.Count; i++)
            if (intervals[i].Activity < Activity.Halo && ++count == IntervalsPerLane) return intervals[i].End;
        return double.PositiveInfinity;
    }

    private static Bar Row(RankTimeline lane, double horizon)
    {
        // Backwards, so that an interval is drawn over the one that encloses it.
        var stretches = new List<double>();
        int kept = 0, passed = 0;
        for (; passed < lane.Intervals.Count && kept < IntervalsPerLane; passed++)
            if (lane.Intervals[passed].Activity < Activity.Halo) kept++;
        for (int i = passed - 1; i >= 0; i--)
        {
            var (activity, start, end) = lane.Intervals[i];
            if (activity < Activity.Halo && start < horizon) stretches.AddRange([(int)activity, Math.Round(start, 5), Math.Round(Math.Min(end, horizon), 5)]);
        }

        return new Bar($"{lane.Group} · rank {lane.Rank.ToString(CultureInfo.InvariantCulture)}", [.. stretches]);
    }
}
