using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>
/// Liu, Li, Wang and Gao, (4.5), with our sign of σ. The gradient λ and σ are Raviart–Thomas, and u is discontinuous:
///   (a) (λ − λ₁, w) = −(u − u₁, div w) + ⟨u − u₁, w·n⟩
///   (b) (A λ, w) = −(σ + B S, w), with S = Δ (λ⁰ + … + λⁿ⁻¹)
///   (c) u = u₁ + Δ Π(f − div σ).
/// Given σ, (b) is a split step with τ = 0. Adding (A⁻¹σ, w) to both sides makes (a) and (c) another, whose solution is σ again.
/// </summary>
internal sealed class Liu : Scheme
{
    public override bool FluxReadsU => false;

    public override bool SolvesForGradient => true;

    public override bool IsIncremental => true;

    /// <summary>(a) and (c), with the latest σ and λ on the right.</summary>
    public override SplitStep Describe(Moment now) => new(
        M: at => at.One,
        Tau: now.Dt,
        K: at => at.Diffusion(now.T),
        F: at => now.Dt * at.Source(now.T),
        G: at => at.Flux + at.Diffusion(now.T) * (at.GradU - at.GradU1))
    {
        IsCellBalance = true,
    };

    /// <summary>(b), which has no boundary condition.</summary>
    public static SplitStep Gradient(Moment now) => new(
        M: at => at.One,
        Tau: 0,
        K: at => at.Diffusion(now.T).Inverse(),
        F: Zero,
        G: at => -(at.Diffusion(now.T).Inverse() * (at.Flux + at.Memory(now.T) * at.GradIntegral)));

    public override Term EstimateG(Moment now) => at => -(at.Memory(now.T) * at.GradIntegral);

    public override void Remember(Past past, Moment ended) => past.Integral.Add(ended.Dt, past.Gradient[0]);
}
