using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>One rank's shares of the balance of one step.</summary>
/// <param name="Stored">∫ H(u) − H(u₁).</param>
/// <param name="Source">∫f.</param>
/// <param name="Convected">∫d·∇u.</param>
/// <param name="Outflow">The ∫div σ that balances the others.</param>
/// <param name="Turnover">∫ |H(u) − H(u₁)|.</param>
internal readonly record struct StepFlows(double Stored, double Source, double Convected, double Outflow, double Turnover);

/// <summary>What the u stage did for one reported step, besides the fields.</summary>
/// <param name="Flows">For each step that it was cut into.</param>
/// <param name="Iterations">The most that one linear solve took.</param>
/// <param name="FluxIterations">Of a stage that solves the flux too.</param>
internal sealed record UOutcome(IReadOnlyList<StepFlows> Flows, int Iterations, int FluxIterations = 0);

/// <summary>Marches u from one reported step to the next, on the ranks of its side. Every call is collective over those.</summary>
internal interface IUStage
{
    /// <summary>As of the last step that was closed.</summary>
    Progress Progress { get; }

    /// <summary>What the next <see cref="Open"/> will return, if <see cref="WorkAhead"/> has found that.</summary>
    IReadOnlyList<Moment>? Ahead => null;

    /// <summary>Goes on from the fields in its side's past: the initial ones, or those of a checkpoint.</summary>
    /// <param name="known">With no extremes if the watch over u must begin here.</param>
    void Begin(int step, Progress known);

    /// <summary>Does all that the flux of the next step waits for, and returns the steps that it is cut into.</summary>
    IReadOnlyList<Moment> Open();

    /// <summary>Does the rest. The side's past then holds that step.</summary>
    UOutcome Close();

    /// <summary>Does some of the work of the next <see cref="Open"/>, and leaves the side's past as it is.</summary>
    void WorkAhead();
}
