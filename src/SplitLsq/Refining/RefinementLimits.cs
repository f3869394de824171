using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Refining;

/// <summary>How many cells, and how much time, the next round may take.</summary>
internal sealed class RefinementLimits(Communicator world, Cluster cluster, RunOptions options)
{
    // The rest is for the adjoint, for the round before, and for what the estimate of the memory misses.
    private const double MemoryShare = 0.5;

    // A round that could add less than this share of the cells is not worth its time.
    private const double LeastGrowth = 0.05;

    // A round may take so many times what is expected of it, with the output after it.
    private const double TimeMargin = 2;

    /// <summary>Collective. Whether the run was asked to stop, or has no time for a round of so many seconds.</summary>
    public bool IsOutOfTime(double seconds) => world.Any(
        options.Stop.IsCancellationRequested || world.Timeline.Now + TimeMargin * seconds >= options.WallTime?.TotalSeconds);

    public bool HasRoom(RunPlan plan) => MostCells(plan).Cells >= (1 + LeastGrowth) * plan.Mesh.Summary.Cells;

    /// <summary>With the words for having reached it.</summary>
    public (long Cells, string Limit) MostCells(RunPlan plan)
    {
        double perCell = (plan.Cost.MemoryBytes(0) + (plan.Flow?.Cost.MemoryBytes(0) ?? 0)) / plan.Mesh.Summary.Cells;
        double fixedBytes = plan.Cost.MemoryBytes(world.Size) - plan.Cost.MemoryBytes(0);
        long fitting = (long)(MemoryShare * ((options.MemoryBytes ?? cluster.MemoryBytes) - fixedBytes) / perCell);
        return plan.Problem.Goal!.MaxCells is long asked && asked <= fitting
            ? (asked, GoalWarnings.MaxCells(asked))
            : (fitting, GoalWarnings.Memory);
    }
}
