namespace SplitLsq.Schemes.Methods;

/// <summary>
/// BDF2 in which the flux half keeps its own history: the cell-wise p = (F − τ div σ)/m stands in for u. That is the classical
/// mixed method in positive definite form, so p and σ balance in every cell, and neither half needs the other.
/// </summary>
internal sealed class Independent2 : OhmShin
{
    public override bool FluxReadsU => false;

    public override int CellLevels => 2;

    public override SplitStep ForFlux(Moment now) => Describe(now) with
    {
        F = at => at.Capacity(now.T) * (now.Step == 1 ? at.P1 : 2 * at.P1 - at.P2 / 2) + now.Dt * at.Source(now.T),
        IsCellBalance = true,
    };
}
