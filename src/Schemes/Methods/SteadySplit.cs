using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>
/// The linear steady problem r u + div σ = f, with a constant r ≥ 0 in each region. u minimizes Dirichlet's energy while σ
/// minimizes Kelvin's, and the two exchange nothing.
/// </summary>
internal sealed class SteadySplit : Bdf2
{
    public override bool FluxReadsU => false;

    public override SplitStep ForFlux(Moment now) => new(
        M: at => -at.SourceSlope(now, default),
        Tau: 1,
        K: at => at.Diffusion(now.DataTime),
        F: at => at.Source(now, default),
        G: Zero)
    {
        IsCellBalance = true,
    };
}
