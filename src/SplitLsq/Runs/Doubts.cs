using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Runs;

/// <summary>The reasons that a run has found to doubt its own answer, as warnings that say what to do.</summary>
internal static class Doubts
{
    private const double NotableShare = 0.01;

    // An imbalance is the errors of u and of the flux together.
    private const double NotableImbalance = 0.02;

    // The estimate of the error in time may be off by a factor of about two.
    private const double NotableTimeError = 0.02, TolerancesAllowed = 3;

    public static IEnumerable<string> Of(Problem problem, RunTotals totals, bool knowsItsData)
    {
        (var progress, var timing) = (totals.Progress, problem.Time);
        bool isImplicit = SchemeCatalog.Named(problem.Scheme).Scheme.IsImplicit;
        string shorter = timing.IsAdaptive ? "Set a smaller time.tolerance." : "Give more steps, or set time.scheme = \"auto\".";
        double allowed = timing.AskedTolerance is not null || timing.Steps is null ? TolerancesAllowed * timing.Tolerance : NotableTimeError;
        if (progress.TimeError > allowed)
            yield return $"The time steps are too long: they make an error of about {Figures.Share(progress.TimeError)} of the range of u. {shorter}";
        if (progress.HiddenPulseTime > 0)
        {
            string lost = isImplicit ? "Its peak is missed, and so is all of it unless it is in a source, a flux or an ambient" : "The scheme misses it";
            yield return $"The data have a pulse within the step that ends at t = {Figures.Real(progress.HiddenPulseTime)}. {lost}. {shorter}";
        }

        if (!knowsItsData)
            yield return "The data jump or turn too often in time to find every pulse, so some may be missed. Use their mean, or an earlier time.end.";
        if (progress.Excess > NotableShare * progress.Span)
        {
            yield return $"u went {Figures.Real(progress.Excess)} beyond the bounds that its data allow, at t = {Figures.Real(progress.ExcessTime)}. "
                + $"That is {Figures.Share(progress.Excess / progress.Span)} of its range. {CureForOvershoot(problem, isImplicit)}";
        }

        if (totals.ImbalanceShare > NotableImbalance)
        {
            string steps = isImplicit ? "" : $", or use the scheme auto, as {problem.Scheme} need not conserve at long steps or short feet";
            yield return $"The balance is off by {Figures.Share(totals.ImbalanceShare)} of all that was stored, supplied and carried: u and the flux "
                + $"disagree. Refine the mesh where u changes fast, or raise elements.u{steps}.";
        }
    }

    private static string CureForOvershoot(Problem problem, bool isImplicit) =>
        !isImplicit || !problem.Time.IsAdaptive ? "Set time.scheme = \"auto\", refine the mesh at the front, or both."
        : problem.Degree == 1 ? "The mesh is too coarse for a front or a sudden change: refine it there, or set time.bounded = true."
        : "The mesh is too coarse for a front or a sudden change: refine it there.";
}
