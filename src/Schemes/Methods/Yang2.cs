using SplitLsq.Elements;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>
/// Yang's Scheme II, (2.8)–(2.12): Crank–Nicolson, with A at a prediction û, and c and f at a prediction ũ of the half step.
/// The printed (2.11b) has one τ too many before f, and (2.12b) lacks the factor ½ and the term in div σ₁.
/// </summary>
internal sealed class Yang2 : LaggedScheme
{
    public override int Order => 2;

    public override int Levels => 3;

    protected override (Term M, double Tau, Term K, Term F) Change(Moment now)
    {
        double half = now.T - now.Dt / 2;
        Values Predicted(Points at) => now.Step <= 2 ? Yang1.Euler(at, now) : 3 * at.U1 - 3 * at.U2 + at.U3;
        Values Middle(Points at) => now.Step == 1 ? (at.U1 + Predicted(at)) / 2 : 1.5 * at.U1 - at.U2 / 2;
        return (
            M: at => at.Capacity(half, Middle(at)),
            Tau: now.Dt / 2,
            K: at => at.Diffusion(now.T, Predicted(at)),
            F: at => now.Dt * at.Source(half, Middle(at)) - now.Dt / 2 * at.DivFlux1);
    }
}
