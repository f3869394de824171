using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>Rui, Kim and Kim, (4.14)–(4.15): backward Euler, with nonlinear coefficients taken at u₁.</summary>
internal sealed class Rui4 : Scheme
{
    public override SplitStep Describe(Moment now) => new(
        M: at => at.Capacity(now.T, at.U1),
        Tau: now.Dt,
        K: at => at.Diffusion(now.T, at.U1),
        F: at => at.Capacity(now.T, at.U1) * at.U1 + now.Dt * at.Source(now.T, at.U1),
        G: Zero);
}
