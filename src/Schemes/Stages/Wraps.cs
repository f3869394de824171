using SplitLsq.Partition;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Stages;

/// <summary>The characteristics that went round through periodic faces. Beyond such a face, u is its image's value plus the jump.</summary>
internal sealed class Wraps(JointFaces joints, LineWrap[] all)
{
    private readonly LineWrap[] wraps = Array.FindAll(all, wrap => joints.Given.Periods[wrap.Pair].HasJump);

    private ILookup<int, LineWrap> ByLine => field ??= wraps.ToLookup(wrap => wrap.Line);

    /// <summary>Adds the jumps at a time to the values at the ends of a leg, counted from 0.</summary>
    public void AddJumps(int leg, double t, double[] values)
    {
        double[] jumps = joints.JumpsAt(t);
        foreach (var wrap in wraps)
            if (wrap.LegsDone <= leg) values[wrap.Line] += wrap.Sign * jumps[wrap.Pair];
    }

    /// <summary>The jumps at a time along the whole of a line.</summary>
    public double Along(int line, double t) => wraps.Length == 0 ? 0 : ByLine[line].Sum(wrap => wrap.Sign * joints.JumpsAt(t)[wrap.Pair]);
}
