using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Output;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Studies.Scaling;

/// <summary>What a scaling study varies.</summary>
/// <param name="Ranks">In rising order.</param>
/// <param name="Weak">The case as given is for the fewest ranks, and its cells grow in step with them.</param>
internal sealed record Sweep(int[] Ranks, bool Weak, int Repeats);

/// <summary>Times a case in both layouts at several rank counts. It runs as one process, and each trial as a job of its own.</summary>
/// <param name="launch">Has so many new ranks call <see cref="Trial"/> with a layout and a folder, and waits for them.</param>
internal sealed class ScalingStudy(CaseDocument document, Sweep sweep, Action<int, string, string> launch, Communicator world, RunOptions options, StudyObserver observer)
    : Study(world, options, observer)
{
    private const double UnevenLoad = 1.25;

    private readonly List<TimedRun> runs = [];

    /// <summary>Collective over the ranks of one trial. Solves the case without output, and leaves only its summary.</summary>
    public static void Trial(CaseDocument document, Sweep sweep, Communicator world, RunOptions options, string folder)
    {
        var summary = Run.Solve(CaseFor(world.Size, document, sweep, world), world, options with { KeepsMesh = true });
        if (world.IsRoot && summary.Finished) File.WriteAllBytes(Path.Combine(folder, SummaryFile.Name), SummaryFile.ToJson(summary));
    }

    public override void Execute()
    {
        var groupings = Plan();

        // Repeats go round all groupings in turn, so that a slow spell of the machine does not fall on one of them.
        for (int repeat = 0; repeat < sweep.Repeats; repeat++)
        {
            foreach (var grouping in groupings)
            {
                Begin($"Run {runs.Count + 1} of {(long)sweep.Repeats * groupings.Count}: {Figures.Count(grouping.Ranks, "rank")}, {grouping.Name}");
                runs.Add(Time(grouping));
                Warn(runs[^1].Warnings);
            }
        }
    }

    public override StudyReport? Report() => runs.Count == 0 ? null : ScalingReport.Of(runs, sweep.Weak);

    private static CaseDocument CaseFor(int ranks, CaseDocument document, Sweep sweep, Communicator world) =>
        sweep.Weak ? document.Grown(RunPlan.Make(document, world, ranks, new RunOptions()).Case, (double)ranks / sweep.Ranks[0]) : document;

    private TimedRun Time(Grouping grouping)
    {
        var folder = Directory.CreateTempSubdirectory("splitlsq-");
        try
        {
            launch(grouping.Ranks, grouping.Layout, folder.FullName);
            Options.Stop.ThrowIfCancellationRequested();
            return TimedRun.Read(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private List<Grouping> Plan()
    {
        var cluster = Cluster.Survey(World);
        var groupings = new List<Grouping>();
        double? firstLoad = null;
        foreach (int ranks in sweep.Ranks)
        {
            var plan = RunPlan.Make(CaseFor(ranks, document, sweep, World), World, ranks, new RunOptions());
            try
            {
                if (!Options.Force) cluster.RequireMemory(plan.Cost.MemoryBytes(ranks));
            }
            catch (InputException exception)
            {
                throw new InputException($"The study cannot run on {Figures.Count(ranks, "rank")}.\n{exception.Message}");
            }

            // One rank, and a scheme with one solve, have only the shared layout.
            if (Options.Layout != Layout.Split || !plan.IsSplit) groupings.Add(new Grouping(ranks, ranks));
            if (Options.Layout != Layout.Shared && plan.IsSplit) groupings.Add(new Grouping(ranks, plan.URanks));

            double load = (double)plan.Mesh.Summary.Cells / ranks;
            firstLoad ??= load;
            if (sweep.Weak && Math.Abs(Math.Log(load / firstLoad.Value)) > Math.Log(UnevenLoad))
            {
                Warn($"On {ranks} ranks each has {Figures.Count(load)} cells, against {Figures.Count(firstLoad.Value)} on {sweep.Ranks[0]}. The efficiency allows for that, "
                    + $"but this mesh grows evenly only when the ranks grow by factors of {1 << plan.Problem.Dimension}.");
            }
        }

        return groupings;
    }
}
