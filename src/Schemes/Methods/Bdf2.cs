using SplitLsq.Elements;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>
/// BDF2 at any steps, for the enthalpy H with H′ = c:
///   Lead (H(u) − H(u₁)) − Old (H(u₁) − H(u₂)) + Δ (d·∇u + div σ) = Δ f(u).
/// It takes every term at once, and memory by the trapezoidal rule: ∫u = S₁ + Δ (u₁ + u)/2. One iteration is a split step,
/// with H and f linearized about an anchor w, and the other coefficients at the last iterate.
/// </summary>
internal class Bdf2 : Scheme
{
    // A source that grows with u may take this share of the storage out of m, which must stay positive.
    private const double MostGrowth = 0.5;

    public override int Levels => 2;

    public override int Order => 2;

    public override int StartSteps => 1;

    public override bool IsImplicit => true;

    /// <summary>The slope in u of the storage less the source.</summary>
    public static Values Slope(Points at, Moment now, in Values w)
    {
        Values storage = now.Lead * at.Capacity(now.DataTime, w), growth = now.Dt * at.SourceSlope(now, w);
        if (now.IsSteady) return at.HasStiffTerms ? (at.Nought - growth).Max(at.Nought) : default;
        return growth.IsZero ? storage : (storage - growth).Max((1 - MostGrowth) * storage);
    }

    /// <summary>Δ times the rate at which H changes, if the step ends at u.</summary>
    public static Values Storage(Points at, Moment now, in Values u) =>
        now.IsSteady ? default
        : now.Lead * at.Enthalpy(now.DataTime, at.U1, u) - (now.Order == 1 ? default : now.Old * at.Enthalpy(now.DataTime, at.U2, at.U1));

    public override SplitStep Describe(Moment now) => new(
        M: at => Slope(at, now, at.Anchor),
        Tau: now.Dt,
        K: at => at.SmoothedDiffusion(now.DataTime) + now.Dt / 2 * Memory(at, now) + now.Lead / now.Dt * Relaxation(at, now),
        F: at => at.HasStiffTerms
            ? Slope(at, now, at.Anchor) * at.Anchor - Storage(at, now, at.Anchor) + now.Dt * at.Source(now, at.Anchor)
            : now.IsSteady ? at.Source(now, default)
            : at.Capacity(now.DataTime) * History(now, at.U1, now.Order == 1 ? default : at.U2) + now.Dt * at.Source(now, default),
        G: at => Relaxed(at, now) - (at.HasMemory && !now.IsSteady ? Memory(at, now) * (at.GradIntegral + now.Dt / 2 * at.GradU1) : default));

    public override SplitStep ForU(Moment now, Traits traits) =>
        Describe(now) with { Flow = traits.HasVelocity ? at => at.Velocity(now.DataTime, at.State) : null };

    /// <summary>
    /// Once u is known, any m gives a consistent flux. With m = 0, σ balances that u in every cell, its matrix holds no Δ,
    /// and it reads no earlier flux.
    /// </summary>
    public override SplitStep ForFlux(Moment now) => Describe(now) with { M = Zero, Tau = 1, F = at => at.Supply, IsCellBalance = true };

    public override void Remember(Past past, Moment ended)
    {
        if (ended.Step == 0) return;
        past.Integral.Add(ended.Dt / 2, past.U[0]);
        past.Integral.Add(ended.Dt / 2, past.U[1]);
    }

    /// <summary>What the earlier levels of a quantity add to its difference, with the sign turned.</summary>
    protected static Values History(Moment now, in Values first, in Values second) =>
        now.Order == 1 ? first : now.Lead * first + now.Old * (first - second);

    private static Values Memory(Points at, Moment now) => at.HasMemory && !now.IsSteady ? at.Memory(now.DataTime, at.State) : default;

    private static Values Relaxation(Points at, Moment now) => at.HasRelaxation ? at.Relaxation(now.DataTime, at.State) : default;

    private static Values Relaxed(Points at, Moment now) =>
        at.HasRelaxation && !now.IsSteady ? Relaxation(at, now) * History(now, at.GradU1, now.Order == 1 ? default : at.GradU2) / now.Dt : default;
}
