using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>Rui, Kim and Kim, (2.29)–(2.30): backward Euler, with a flux equation that holds no u.</summary>
internal sealed class Rui2 : LaggedScheme
{
    public override bool FluxReadsU => false;

    protected override (Term M, double Tau, Term K, Term F) Change(Moment now) => (
        M: at => at.Capacity(now.T),
        Tau: now.Dt,
        K: at => at.Diffusion(now.T),
        F: at => now.Dt * at.Source(now.T));
}
