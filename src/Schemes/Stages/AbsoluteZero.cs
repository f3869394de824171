using SplitLsq.Algebra;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>Stops a run that radiates once its temperature has fallen below absolute zero, where the law means nothing.</summary>
internal static class AbsoluteZero
{
    // A coarse mesh may undershoot by this share of the range at a front.
    private const double Undershoot = 0.02;

    public static void Check(Problem problem, Bounds range, Moment now)
    {
        for (int label = 0; label < problem.Boundaries.Count; label++)
        {
            if (!(range.Low + Undershoot * range.Width < problem.Boundaries[label].AbsoluteZero)) continue;
            throw new SolveException(FormattableString.Invariant(
                $"u is {range.Low:G6} at {now}, which is below absolute zero. Check units.u, the initial and boundary values, and the signs of the fluxes."));
        }
    }
}
