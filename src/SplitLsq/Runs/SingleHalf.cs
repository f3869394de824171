using SplitLsq.Input;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Runs;

/// <summary>What --only makes of a problem.</summary>
internal static class SingleHalf
{
    public static Problem Apply(Problem problem, RunOptions options, List<string> warnings)
    {
        if (options.Only is not { } half) return problem;
        if (WhyNot(problem, half, options) is { } cause) throw new InputException($"--only {half.Word()} cannot be used: {cause}.");
        if (half == SolvedHalf.U) return problem with { Only = half };
        if (!problem.Time.IsSteady)
            warnings.Add("With --only flux the steps are taken as given, and nothing shows whether they are too long. A run with u does.");
        return problem with { Only = half, Time = problem.Time with { IsAdaptive = false } };
    }

    public static string Word(this SolvedHalf half) => half == SolvedHalf.U ? "u" : "flux";

    private static string? WhyNot(Problem problem, SolvedHalf half, RunOptions options)
    {
        var scheme = SchemeCatalog.Named(problem.Scheme).Scheme;
        if (options.Layout == Layout.Split || options.URanks is not null) return "all ranks then solve one half, so there are no groups";
        if (problem.Goal is not null) return "[goal] needs both u and the flux";
        if (scheme.SolvesForGradient) return $"the scheme {problem.Scheme} solves both at once";
        if (half == SolvedHalf.U) return scheme.UReadsFlux ? $"in the scheme {problem.Scheme}, u reads the flux. Use auto" : null;
        return !scheme.FluxReadsU ? null
            : problem.Time.IsSteady ? "the flux of this problem follows u, as it is nonlinear or has a velocity"
            : $"in the scheme {problem.Scheme}, the flux reads u. It reads nothing of u in independent-1 and independent-2, "
                + "which take linear diffusion at given steps";
    }
}
