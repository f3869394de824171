using SplitLsq.Schemes.Methods;

namespace SplitLsq.Schemes.Stepping;

/// <summary>What solving a step gave on this rank, besides the fields.</summary>
/// <param name="Source">This rank's share of ∫f.</param>
internal readonly record struct StepOutcome(int UIterations, int FluxIterations, double Source);

/// <summary>Solves this rank's halves of each step. Every call is collective.</summary>
internal abstract class StepSolver(Sides sides)
{
    private bool hasLastMatrix;

    protected Sides Sides => sides;

    public abstract void Start(Handover handover);

    public StepOutcome Solve(Moment now)
    {
        bool assemble = !hasLastMatrix;
        hasLastMatrix = !sides.Traits.MatricesChange && now.Step > sides.Scheme.StartSteps;
        return Solve(now, assemble, hasLastMatrix);
    }

    /// <param name="assemble">The matrices differ from the last step's.</param>
    /// <param name="isLast">They will not change again.</param>
    protected abstract StepOutcome Solve(Moment now, bool assemble, bool isLast);
}
