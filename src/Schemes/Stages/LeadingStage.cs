using System.Runtime.ExceptionServices;
using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// Lets a u stage run many reported steps ahead of the one that its side shows, and finds the flux's load for each.
/// Every call is collective over the ranks of its side.
/// </summary>
internal sealed class LeadingStage
{
    private readonly Side side;
    private readonly Scheme scheme;
    private readonly IUStage stage;
    private readonly Field[] ahead;
    private readonly Queue<MadeStep> made = [];
    private readonly Stack<Field> spareLevels = [];
    private readonly Stack<Field[]> spareCarried = [];
    private ExceptionDispatchInfo? failure;
    private bool isOver;

    public LeadingStage(Side side, Scheme scheme, IUStage stage)
    {
        (this.side, this.scheme, this.stage) = (side, scheme, stage);
        ahead = [.. Past.U.Concat(Carried).Select(field => field.Clone())];
    }

    /// <summary>The steps that are made and not yet shown.</summary>
    public int Lead => made.Count;

    public bool CanGoOn => !isOver && failure is null;

    private Past Past => side.Past;

    // What each step leaves in the past, besides u.
    private Field[] Carried =>
    [
        .. Past.Error.Take(scheme.IsImplicit ? 2 : 1),
        .. side.Domain.Traits.HasMemory ? [Past.Integral] : Array.Empty<Field>(),
        .. scheme.HasBalancingFlux ? [Past.Supply] : side.Domain.Traits.HasVelocity ? [Past.Lead, Past.Upstream] : Array.Empty<Field>(),
    ];

    /// <summary>Makes one more step, and returns those that it is cut into. If that fails it returns none, and the failure waits its turn.</summary>
    public IReadOnlyList<Moment> Make(FluxLoad load)
    {
        TradePlaces();
        try
        {
            var steps = stage.Open();
            var outcome = Close(scheme.ForFlux(steps[^1]), load);
            made.Enqueue(Keep(Math.Min(steps.Count, scheme.Levels + 1), outcome));
            isOver = side.Domain.Problem.Time.IsOver(steps[^1].T);
            return steps;
        }
        catch (SolveException exception) when (exception.IsCollective)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
            return [];
        }
        finally
        {
            TradePlaces();
        }
    }

    public void ThrowIfFailed() => failure?.Throw();

    /// <summary>Puts the oldest step that was made into the side's past.</summary>
    public (Progress Progress, UOutcome Outcome) Show()
    {
        var step = made.Dequeue();
        foreach (var level in Enumerable.Reverse(step.Levels))
        {
            Past.ShiftU();
            Past.U[0].Swap(level);
            spareLevels.Push(level);
        }

        foreach ((var shown, var kept) in Carried.Zip(step.Carried)) shown.Swap(kept);
        spareCarried.Push(step.Carried);
        return (step.Progress, step.Outcome);
    }

    private UOutcome Close(SplitStep ofFlux, FluxLoad load)
    {
        // There both halves have one source, which is then evaluated once.
        if (stage is SplitStepStage split)
        {
            split.Alongside = at => load.Take(at, ofFlux);
            return stage.Close();
        }

        var outcome = stage.Close();
        using (side.Domain.Ranks.Timeline.Measure(Activity.SolveU)) load.TakeAll(side.At, ofFlux);
        return outcome;
    }

    private MadeStep Keep(int newLevels, UOutcome outcome)
    {
        Field[] levels = [.. Enumerable.Range(0, newLevels).Select(_ => spareLevels.TryPop(out var spare) ? spare : Past.U[0].Blank())];
        var carried = spareCarried.TryPop(out var spares) ? spares : Array.ConvertAll(Carried, field => field.Blank());
        foreach ((var kept, var newest) in levels.Zip(Past.U).Concat(carried.Zip(Carried))) kept.CopyFrom(newest);
        return new MadeStep(levels, carried, stage.Progress, outcome);
    }

    // The stage works on the side's past, so the fields that are shown step aside meanwhile.
    private void TradePlaces()
    {
        foreach ((var shown, var other) in Past.U.Concat(Carried).Zip(ahead)) shown.Swap(other);
    }

    /// <param name="Levels">The new levels of u, the newest first.</param>
    private sealed record MadeStep(Field[] Levels, Field[] Carried, Progress Progress, UOutcome Outcome);
}
