using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>Rui, Kim and Kim, (2.27)–(2.28): backward Euler. Its u is the standard Galerkin solution.</summary>
internal sealed class Rui1 : Scheme
{
    public override SplitStep Describe(Moment now) => new(
        M: at => at.Capacity(now.T),
        Tau: now.Dt,
        K: at => at.Diffusion(now.T),
        F: at => at.Capacity(now.T) * at.U1 + now.Dt * at.Source(now.T),
        G: Zero);
}
