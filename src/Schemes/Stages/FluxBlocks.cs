using SplitLsq.Algebra;
using SplitLsq.Algebra.Blocks;
using SplitLsq.Memory;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// Solves the flux of several steps at once. One block is handed out, step by step, while the next is solved and a third is
/// loaded into the vectors that the first gives up. Every call is collective over the ranks of its side.
/// </summary>
internal sealed class FluxBlocks
{
    /// <summary>A block costs about as much as this many single solves.</summary>
    public const int Smallest = 3;

    private readonly Side side;
    private readonly FluxHalf half;
    private readonly BlockSolver? solver;
    private readonly FluxLoad? ofDatum;
    private readonly List<double[]> vectors = [];
    private readonly Queue<(Moment Now, FluxLoad Load)> steps = [], unloaded = [];
    private SolveResult[] results = [];
    private int loaded, handedOut, workDone, workOfLastBlock;

    /// <param name="step">One whose matrix the half holds for good.</param>
    public FluxBlocks(Side side, FluxHalf half, Methods.SplitStep step)
    {
        (this.side, this.half, solver) = (side, half, half.NewBlockSolver());
        if (half.Datum == 0) return;
        ofDatum = new FluxLoad(side.Domain);
        ofDatum.TakeAll(side.At, step with { F = step.M, G = _ => default });
    }

    private Timeline Timeline => side.Domain.Ranks.Timeline;

    /// <summary>Takes the load of a later step. It is not yet read.</summary>
    public void Add(Moment now, FluxLoad load)
    {
        steps.Enqueue((now, load));
        unloaded.Enqueue((now, load));
    }

    /// <summary>Ends the block that is being solved, and begins one with the steps that have been added since.</summary>
    public void Turn()
    {
        using var timing = Timeline.Measure(Activity.SolveFlux);
        Load();
        Work(int.MaxValue);
        results = solver?.Swap(vectors, loaded < Smallest ? 0 : loaded) ?? [];
        (workOfLastBlock, workDone, loaded, handedOut) = (workDone, 0, 0, 0);
    }

    /// <summary>Loads what has been added, and does one part of what the block that is being solved still needs.</summary>
    public void WorkAhead(int parts)
    {
        using var timing = Timeline.Measure(Activity.SolveFlux);
        Load();
        int left = workOfLastBlock == 0 ? int.MaxValue : Math.Max(workOfLastBlock - workDone, 1);
        Work(1 + (left - 1) / parts);
    }

    /// <summary>Puts the flux of the oldest step into the side's past. Returns its iterations, and its load, which is spent.</summary>
    public (int Iterations, FluxLoad Spent) Show()
    {
        using var timing = Timeline.Measure(Activity.SolveFlux);
        Load();
        (var now, var load) = steps.Dequeue();
        int lane = handedOut++;
        var result = lane < results.Length ? results[lane] : default(SolveResult) with { Residual = double.NaN };
        double[]? found = double.IsFinite(result.Residual) || result.Converged ? vectors[lane] : null;
        side.Past.ShiftFlux();
        return (result.Iterations + half.Solve(now, load, found, result.Converged, side.Past.Flux[0]), load);
    }

    private void Load()
    {
        for (; unloaded.TryDequeue(out var step); loaded++)
        {
            if (ofDatum is not null) step.Load.Moments.Add(-half.Datum, ofDatum.Moments);
            if (solver is null) continue;
            if (loaded == vectors.Count) vectors.Add(Pages.Allocate<double>(half.OwnedMultipliers));
            half.Load(step.Now, step.Load, vectors[loaded]);
        }
    }

    private void Work(int pieces)
    {
        for (; pieces > 0 && solver is { IsBusy: true }; pieces--, workDone++) solver.Work();
    }
}
