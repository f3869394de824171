using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Methods;

/// <summary>Ohm and Shin's step, with memory by the trapezoidal rule: ∫u = S₁ + Δ (u₁ + u)/2. It takes every term at once.</summary>
internal sealed class Bdf2 : OhmShin
{
    public override SplitStep Describe(Moment now)
    {
        var step = base.Describe(now);
        return step with
        {
            K = at => step.K(at) + now.Dt / 2 * at.Memory(now.T, State(at, now)),
            G = at => at.HasMemory ? step.G(at) - at.Memory(now.T, State(at, now)) * (at.GradIntegral + now.Dt / 2 * at.GradU1) : step.G(at),
        };
    }

    public override void Remember(Past past, Moment ended)
    {
        if (ended.Step == 0) return;
        past.Integral.Add(ended.Dt / 2, past.U[0]);
        past.Integral.Add(ended.Dt / 2, past.U[1]);
    }
}
