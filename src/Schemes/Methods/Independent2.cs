using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>
/// BDF2 in which the flux half keeps its own history: the cell-wise p = (F − τ div σ)/m stands in for u. That is the classical
/// mixed method in positive definite form, so p and σ balance in every cell, and no field crosses between the halves.
/// </summary>
internal sealed class Independent2 : Bdf2
{
    public override bool FluxReadsU => false;

    public override int CellLevels => 2;

    public override SplitStep ForFlux(Moment now) => new(
        M: at => now.Lead * at.Capacity(now.DataTime),
        Tau: now.Dt,
        K: at => at.Diffusion(now.DataTime),
        F: at => at.Capacity(now.DataTime) * History(now, at.P1, now.Order == 1 ? default : at.P2) + now.Dt * at.Source(now, default),
        G: Zero)
    {
        IsCellBalance = true,
    };
}
