using SplitLsq.Algebra;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>The u of a paper's scheme: one solve in each step.</summary>
internal sealed class SplitStepStage(Side side, Scheme scheme) : FixedStepStage(side, scheme, side.Domain.USpace)
{
    private readonly UHalf half = new(side.Domain, side.At);

    /// <summary>See <see cref="UHalf.Integrate"/>.</summary>
    public Action<Points>? Alongside { get; set; }

    protected override bool[] IsFixed => half.IsFixed;

    protected override UOutcome Solve(Moment now, bool isNew, bool isLast)
    {
        double source = half.Integrate(Scheme.Describe(now), now, isNew, Alongside);
        Side.Past.U[0].CopyFrom(Side.Past.U[1]);
        return new UOutcome([new StepFlows { Source = source }], half.Solve(now, Side.Past.U[0], isLast, Guess.EvenSteps));
    }

    protected override (Bounds Given, Bounds Reachable) Drive(Moment now) => half.Drive(now);

    protected override double Energy(double[] x, double[] capacities) => half.Energy(x);
}
