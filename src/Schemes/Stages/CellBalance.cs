using SplitLsq.Elements;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>The div σ that balances a solved step: the source, less what is stored and what is convected.</summary>
internal static class CellBalance
{
    /// <summary>Returns this rank's shares, but for what is stored.</summary>
    /// <param name="keepsSupply">It is kept cell by cell too, for the flux to match.</param>
    public static StepFlows Find(Side side, Moment now, bool keepsSupply)
    {
        (var at, double source, double convected, double outflow) = (side.At, 0, 0, 0);
        foreach (var batch in side.Domain.Batches)
        {
            at.Load(batch);
            Values u = at.U, f = at.Source(now, u), velocity = at.Velocity(now.DataTime, u);
            var carried = velocity.IsZero ? default : velocity.Dot(at.GradU);
            var supply = f - Bdf2.Storage(at, now, u) / now.Dt - carried;
            source += at.Cells.Integral(f);
            convected += at.Cells.Integral(carried);
            outflow += at.Cells.Integral(supply);
            if (keepsSupply) CellPolynomials.Project(side.Domain, at.Cells, supply, side.Past.Supply);
        }

        return new StepFlows(0, source, convected, outflow, 0);
    }
}
