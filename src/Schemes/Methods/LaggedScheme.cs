using SplitLsq.Elements;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>
/// The schemes that difference the flux law in time, so that G = K (A₁⁻¹ σ₁ + ∇u₁); that is σ₁ + A ∇u₁ if A is steady.
/// In the flux equation the m u₁ of F and the K ∇u₁ of G cancel. They are dropped on paper, because in floating point
/// their interpolation error on the boundary would be added again at every step.
/// </summary>
internal abstract class LaggedScheme : Scheme
{
    public override bool UReadsFlux => true;

    public override bool IsIncremental => true;

    public sealed override SplitStep Describe(Moment now)
    {
        var change = ForFlux(now);
        return change with { F = at => change.M(at) * at.U1 + change.F(at), G = at => change.G(at) + change.K(at) * at.GradU1 };
    }

    public sealed override SplitStep ForFlux(Moment now)
    {
        (var m, double tau, var k, var f) = Change(now);
        return new SplitStep(m, tau, k, f, G: at => k(at) * (OldDiffusion(at, now).Inverse() * at.Flux1)) { IsCellBalance = true };
    }

    public override Term EstimateG(Moment now) => Zero;

    /// <summary>m, τ, K, and F without its term m u₁.</summary>
    protected abstract (Term M, double Tau, Term K, Term F) Change(Moment now);

    private Values OldDiffusion(Points at, Moment now) => at.Diffusion(now.T - now.Dt, FluxReadsU ? at.U1 : default);
}
