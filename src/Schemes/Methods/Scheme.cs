using SplitLsq.Elements;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>A quantity at the quadrature points of a batch of cells.</summary>
internal delegate Values Term(Points at);

/// <summary>The first-order system m u + τ div σ = F, σ + K ∇u = G, which the two halves solve by least squares.</summary>
internal sealed record SplitStep(Term M, double Tau, Term K, Term F, Term G)
{
    /// <summary>
    /// F holds no u, only what each cell must balance, so the flux half takes its true moments. Otherwise F/m stands for u
    /// in (u, div w), and taking those moments would cost a cell that is not a parallelogram its constant flux.
    /// </summary>
    public bool IsCellBalance { get; init; }

    /// <summary>A velocity d, for a step whose first equation has τ d·∇u on its left.</summary>
    public Term? Flow { get; init; }
}

/// <summary>A scheme turns a time step into a <see cref="SplitStep"/>, and says what it needs of the past to do so.</summary>
internal abstract class Scheme
{
    /// <summary>How many earlier levels of u it reads.</summary>
    public virtual int Levels => 1;

    /// <summary>Its order in time.</summary>
    public virtual int Order => 1;

    /// <summary>How many first steps have other matrices than the rest, even when no coefficient changes.</summary>
    public virtual int StartSteps => 0;

    /// <summary>It iterates on all that depends on u, and takes steps of any size.</summary>
    public virtual bool IsImplicit => false;

    /// <summary>The flux is found from the u of the same step, and balances it.</summary>
    public bool HasBalancingFlux => IsImplicit && FluxReadsU;

    /// <summary>∇u is an unknown, which is solved together with the flux, and u costs no solve.</summary>
    public virtual bool SolvesForGradient => false;

    public virtual bool FluxReadsU => true;

    public virtual bool UReadsFlux => false;

    /// <summary>The flux half solves for the change of u over the step, and so takes the change of the boundary data.</summary>
    public virtual bool IsIncremental => false;

    /// <summary>How many levels it keeps of the cell-wise u that the flux half recovers.</summary>
    public virtual int CellLevels => 0;

    public abstract SplitStep Describe(Moment now);

    /// <summary>The step as the u half sees it.</summary>
    public virtual SplitStep ForU(Moment now, Traits traits) => Describe(now);

    /// <summary>The step as the flux half sees it.</summary>
    public virtual SplitStep ForFlux(Moment now) => Describe(now);

    /// <summary>The G of the error estimate.</summary>
    public virtual Term EstimateG(Moment now) => Describe(now).G;

    /// <summary>The order of the backward difference that stands for u_t, at even steps.</summary>
    public int DifferenceOrder(int step) => StartSteps > 0 && step > StartSteps ? 2 : 1;

    public Moment EvenStep(int step, Timing timing) =>
        new(step, step * timing.Step, timing.Step) { Before = DifferenceOrder(step) == 2 ? timing.Step : 0 };

    /// <summary>Whether all later steps have the size and the weights of this one.</summary>
    public bool KeepsStep(Moment now, Timing timing) => timing.HasEvenSteps && now.Order == DifferenceOrder(int.MaxValue);

    public bool FluxMatrixChanges(Traits traits) => HasBalancingFlux ? traits.ConductionChanges : traits.MatricesChange;

    public bool FluxMatrixHoldsStep(Traits traits) => !HasBalancingFlux || traits.HasMemory || traits.HasRelaxation;

    /// <summary>Whether all later steps have this one's matrix for the flux.</summary>
    public bool KeepsFluxMatrix(Moment now, Timing timing, Traits traits) =>
        !FluxMatrixChanges(traits) && (!FluxMatrixHoldsStep(traits) || now.IsSteady || KeepsStep(now, timing));

    /// <summary>Adds the step that has just ended to the memory integral.</summary>
    public virtual void Remember(Past past, Moment ended)
    {
    }

    protected static Values Zero(Points at) => default;
}
