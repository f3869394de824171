using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>Stands in for the u stage when only the flux is solved. It gives out the steps as the case states them.</summary>
internal sealed class ClockStage(Side side, Scheme scheme) : IUStage
{
    private static readonly Bounds Unknown = new(double.NaN, double.NaN);

    private readonly StepChooser chooser = new(side.Domain.Problem.Time, side.Domain.Signals);
    private Progress progress;
    private int number;

    public Progress Progress => progress;

    public void Begin(int step, Progress known) => (number, progress) = (step, known with { Range = Unknown, Extremes = Unknown });

    public IReadOnlyList<Moment> Open()
    {
        var timing = side.Domain.Problem.Time;
        number++;
        var now = timing.IsSteady ? Moment.Steady(number) : scheme.IsImplicit ? chooser.Propose(progress.Clock, number) : scheme.EvenStep(number, timing);
        if (progress.HiddenPulseTime == 0 && !timing.IsSteady && side.Domain.Signals.HidePulse(now)) progress.HiddenPulseTime = now.T;
        progress.Clock.Pass(now);
        progress.Substeps++;
        return [now];
    }

    public UOutcome Close() => new([new StepFlows(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN)], Iterations: 0);

    public void WorkAhead()
    {
    }
}
