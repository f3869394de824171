using SplitLsq.Runs;
using SplitLsq.Schemes;

namespace SplitLsq;

/// <summary>The fields after the last step, and their norms. It holds the solver's memory for as long as it is kept.</summary>
public sealed class Solution : StepState
{
    internal Solution(RunSummary summary, Simulation simulation)
        : base(summary.Plan, simulation)
    {
        var measured = summary.Measurements;
        (Scheme, Warnings) = (summary.Plan.Problem.Scheme, summary.Warnings);
        (UNorm, FluxNorm, Estimate) = (measured.UNorm, measured.FluxNorm, measured.Estimate);
        Errors = measured.Errors is { } errors ? new SolutionErrors(errors) : null;
    }

    /// <summary>False if the solve was cancelled before the end time.</summary>
    public bool Finished => Step == StepCount;

    /// <summary>The scheme that was used; never <c>auto</c>.</summary>
    public string Scheme { get; }

    /// <summary>The L² norm of u.</summary>
    public double UNorm { get; }

    /// <summary>The L² norm of σ.</summary>
    public double FluxNorm { get; }

    /// <summary>An estimate of the spatial error of ∇u and σ together.</summary>
    public double Estimate { get; }

    /// <summary>The errors against <c>equation.exact</c>; null if the case has none.</summary>
    public SolutionErrors? Errors { get; }

    /// <summary>What <c>splitlsq run</c> would print as warnings.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
