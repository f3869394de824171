using SplitLsq.Memory;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stepping;

/// <summary>How far u may run ahead, so that the flux can be solved in blocks of steps.</summary>
/// <param name="Width">The steps in a block; the same on every rank.</param>
/// <param name="MayLead">Whether, for all that this rank knows, the run will still take so many steps after the present one.</param>
internal sealed record BlockPolicy(int Width, Func<int, bool> MayLead);

/// <summary>
/// Joins the stages once the flux's matrix has settled. u runs two blocks ahead and sends each step's load. For each step that
/// is shown, u makes one more and the flux does a share of a block, so both keep busy. Every call is collective over the world.
/// </summary>
internal sealed class BlockPipeline(Sides sides, StepQueue queue, BlockPolicy policy, LeadingStage? u, FluxBlocks? flux)
{
    private readonly Queue<IReadOnlyList<Moment>> passed = [];
    private readonly Queue<(IReadOnlyList<Moment> Steps, FluxLoad Load)> unsent = [];
    private readonly Stack<FluxLoad> spare = [];

    // The steps that have been passed are, from the oldest: solved, being solved, and loaded.
    private int solved, solving;

    private int Loaded => passed.Count - solved - solving;

    /// <summary>Not collective beyond the u group. Makes the first block.</summary>
    public void Begin() => Make(policy.Width, isStepShown: true);

    /// <summary>Puts the next step into the past of both sides.</summary>
    public (IReadOnlyList<Moment> Steps, Progress? Progress, UOutcome? Outcome, int FluxIterations) Show()
    {
        while (solved == 0) Turn();
        solved--;
        var ofU = u?.Show();
        var ofFlux = flux?.Show();
        if (ofFlux is { Spent: var load }) spare.Push(load);
        return (passed.Dequeue(), ofU?.Progress, ofU?.Outcome, ofFlux?.Iterations ?? 0);
    }

    /// <summary>Does one step's share of the later blocks.</summary>
    public void WorkAhead()
    {
        flux?.WorkAhead(parts: solved + 1);
        Make(1, isStepShown: true);
        Pass();
    }

    private void Turn()
    {
        if (Loaded < policy.Width)
        {
            flux?.WorkAhead(parts: 1);
            Make(policy.Width - Loaded, isStepShown: false);
            Pass();
        }

        flux?.Turn();
        (solved, solving) = (solving, Loaded);
    }

    private void Make(int wanted, bool isStepShown)
    {
        if (u is null) return;
        bool IsNeeded() => !isStepShown && u.Lead == 0;
        bool IsWelcome() => sides.Groups.U!.Max(policy.MayLead(u.Lead + (isStepShown ? 1 : 0)) ? 0 : 1) == 0;
        while (unsent.Count < wanted && u.CanGoOn && (IsNeeded() || IsWelcome()))
        {
            var load = Spare(sides.U!);
            if (u.Make(load) is { Count: > 0 } steps) unsent.Enqueue((steps, load));
        }

        if (IsNeeded()) u.ThrowIfFailed();
    }

    private void Pass()
    {
        foreach (var steps in queue.Announce([.. unsent.SelectMany(step => step.Steps)]).GroupBy(step => step.Step))
        {
            var made = unsent.TryDequeue(out var step) ? step.Load : null;
            var load = sides.AreOne ? made : flux is null ? null : Spare(sides.Flux!);
            queue.PassLoad(made, load);
            if (!sides.AreOne && made is not null) SetAside(made);
            flux?.Add(steps.Last(), load!);
            passed.Enqueue([.. steps]);
        }
    }

    // Only the first block needs more than one at a time.
    private void SetAside(FluxLoad sent)
    {
        if (spare.Count == 0) spare.Push(sent);
        else Pages.Release(sent.Moments.Numbers);
    }

    private FluxLoad Spare(Side side) => spare.TryPop(out var load) ? load : new FluxLoad(side.Domain);
}
