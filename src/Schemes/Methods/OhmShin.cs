using SplitLsq.Elements;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>
/// Ohm and Shin, (4.10)–(4.11): BDF2 along characteristics, with a Sobolev term. Away from an inflow, Lead is 3/2 and
/// Upstream is 2ū₁ − ū₂/2. One backward Euler step replaces their start (4.13), which is coupled and nonlinear.
/// </summary>
internal sealed class OhmShin : Scheme
{
    public override int Levels => 2;

    public override int StartSteps => 1;

    public override int Order => 2;

    public override SplitStep Describe(Moment now)
    {
        double lead = now.Step == 1 ? 1 : 1.5;
        Values OldGradient(Points at) => now.Step == 1 ? at.GradU1 : 2 * at.GradU1 - at.GradU2 / 2;
        return new SplitStep(
            M: at => at.Lead * at.Capacity(now.T, State(at, now)),
            Tau: now.Dt,
            K: at => at.Diffusion(now.T, State(at, now)) + lead / now.Dt * at.Relaxation(now.T, State(at, now)),
            F: at => at.Capacity(now.T, State(at, now)) * at.Upstream + now.Dt * at.Source(now.T, State(at, now)),
            G: at => at.HasRelaxation ? at.Relaxation(now.T, State(at, now)) * OldGradient(at) / now.Dt : default);
    }

    /// <summary>The u at which nonlinear coefficients are taken.</summary>
    private static Values State(Points at, Moment now) => !at.IsNonlinear ? default : now.Step == 1 ? at.U1 : 2 * at.U1 - at.U2;
}
