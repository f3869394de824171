using SplitLsq.Elements;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>Yang's Scheme I, (2.4)–(2.5): backward Euler, with nonlinear coefficients taken at a prediction û.</summary>
internal sealed class Yang1 : LaggedScheme
{
    public override int Levels => 2;

    /// <summary>The explicit Euler step, which predicts u until there are levels to extrapolate from.</summary>
    public static Values Euler(Points at, Moment now) =>
        at.U1 + now.Dt * (at.OtherSource(now.T - now.Dt, at.U1) - at.DivFlux1) / at.Capacity(now.T - now.Dt, at.U1);

    protected override (Term M, double Tau, Term K, Term F) Change(Moment now)
    {
        Values Predicted(Points at) => now.Step == 1 ? Euler(at, now) : 2 * at.U1 - at.U2;
        return (
            M: at => at.Capacity(now.T, Predicted(at)),
            Tau: now.Dt,
            K: at => at.Diffusion(now.T, Predicted(at)),
            F: at => now.Dt * at.Source(now.T, Predicted(at)));
    }
}
