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
        (Lowest, Highest) = summary.Range.Ever;
        (MinAt, MaxAt) = (summary.Range.LowAt, summary.Range.HighAt);
        (EstimateShare, ImbalanceShare) = (measured.EstimateShare, summary.Totals.ImbalanceShare);
        Lines = summary.Lines.ToDictionary(
            profile => profile.Line.Name,
                IReadOnlyList<LinePoint> (profile) => [.. profile.Samples.Select(sample => new LinePoint(sample))]);
        Goal = summary.Goal is { } goal ? new GoalValue(goal) : null;
        Errors = measured.Errors is { } errors ? new SolutionErrors(errors) : null;
    }

    /// <summary>False if the solve was cancelled before the end time.</summary>
    public bool Finished => Step == StepCount;

    /// <summary>The answer to <c>[goal]</c>; null if the case has none, or the solve is not <see cref="Finished"/>.</summary>
    public GoalValue? Goal { get; }

    /// <summary>The scheme that was used; never <c>auto</c>.</summary>
    public string Scheme { get; }

    /// <summary>Where u is least.</summary>
    public IReadOnlyList<double> MinAt { get; }

    /// <summary>Where u is greatest.</summary>
    public IReadOnlyList<double> MaxAt { get; }

    /// <summary>The least u of the whole run.</summary>
    public double Lowest { get; }

    /// <summary>The greatest u of the whole run.</summary>
    public double Highest { get; }

    /// <summary>The L² norm of u.</summary>
    public double UNorm { get; }

    /// <summary>The L² norm of σ.</summary>
    public double FluxNorm { get; }

    /// <summary>An estimate of the spatial error of ∇u and σ together.</summary>
    public double Estimate { get; }

    /// <summary>That estimate as a share of the flux, in the same norm.</summary>
    public double EstimateShare { get; }

    /// <summary>What the balance misses, as a share of all that was stored, supplied and carried.</summary>
    public double ImbalanceShare { get; }

    /// <summary>The points along each of <c>output.lines</c>, by name.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<LinePoint>> Lines { get; }

    /// <summary>The errors against <c>equation.exact</c>; null if the case has none.</summary>
    public SolutionErrors? Errors { get; }

    /// <summary>What <c>splitlsq run</c> would print as warnings.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
