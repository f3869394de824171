using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>
/// Guo and Fu, (2.12)–(2.13): backward Euler along characteristics, with the memory summed by the right-hand rectangle rule.
/// Away from an inflow, Lead is 1 and Upstream is ū₁.
/// </summary>
internal sealed class GuoFu : Scheme
{
    public override SplitStep Describe(Moment now) => new(
        M: at => at.Lead * at.Capacity(now.T),
        Tau: now.Dt,
        K: at => at.Diffusion(now.T) + now.Dt * at.Memory(now.T),
        F: at => at.Capacity(now.T) * at.Upstream + now.Dt * at.Source(now.T),
        G: at => -(at.Memory(now.T) * at.GradIntegral));

    public override void Remember(Past past, Moment ended)
    {
        if (ended.Step > 0) past.Integral.Add(ended.Dt, past.U[0]);
    }
}
