using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>Rui, Kim and Kim, (2.41)–(2.42): Crank–Nicolson. A capacity that changes in time is taken with the source, at the half step.</summary>
internal sealed class Rui3 : LaggedScheme
{
    public override int Order => 2;

    public override bool FluxReadsU => false;

    protected override (Term M, double Tau, Term K, Term F) Change(Moment now) => (
        M: at => at.Capacity(now.T - now.Dt / 2),
        Tau: now.Dt / 2,
        K: at => at.Diffusion(now.T),
        F: at => now.Dt * at.Source(now.T - now.Dt / 2) - now.Dt / 2 * at.DivFlux1);
}
