using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Studies.Scaling;

/// <summary>A scaling study whose runs were made elsewhere, as by a batch system. Folders with the same grouping are repeats.</summary>
internal sealed class FinishedJobs(IReadOnlyList<string> folders, bool weak, Communicator world, StudyObserver observer) : Study(world, new RunOptions(), observer)
{
    private readonly List<TimedRun> runs = [];

    public override void Execute()
    {
        var read = new List<(string Folder, TimedRun Run)>();
        var errors = new List<string>();
        foreach (string folder in folders.DistinctBy(folder => Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Combine(".", folder)))))
        {
            try
            {
                var run = TimedRun.Read(folder);
                if (read.Select(earlier => Conflict(earlier.Folder, earlier.Run, folder, run)).FirstOrDefault(conflict => conflict is not null) is { } reason) errors.Add(reason);
                else read.Add((folder, run));
            }
            catch (InputException exception)
            {
                errors.Add(exception.Message);
            }
        }

        if (errors.Count > 0) throw new InputException(errors);
        runs.AddRange(read.Select(entry => entry.Run));
    }

    public override StudyReport? Report() => runs.Count == 0 ? null : ScalingReport.Of(runs, weak);

    private string? Conflict(string folder, TimedRun run, string otherFolder, TimedRun other)
    {
        if ((run.Title, run.Method) != (other.Title, other.Method))
            return $"{otherFolder} holds another case than {folder}: {Names.Quote(other.Title)} ({other.Method}) against {Names.Quote(run.Title)} ({run.Method}).";
        bool sameRanks = run.Grouping.Ranks == other.Grouping.Ranks;
        if (run.Cells == other.Cells || (weak && !sameRanks)) return null;
        return $"{otherFolder} has {Figures.Count(other.Cells, "cell")}, but {folder} has {Figures.Count(run.Cells)}"
            + (sameRanks ? ", on as many ranks." : ". If the mesh is meant to grow with the ranks, add --weak.");
    }
}
