using SplitLsq.Cases;
using SplitLsq.Parallel;
using SplitLsq.Runs;
using SplitLsq.Schemes;

namespace SplitLsq.Studies;

/// <summary>Hears of a study as it goes, on every rank.</summary>
/// <param name="Beginning">Told of each run before it starts.</param>
internal sealed record StudyObserver(Action<string> Beginning, Action<string> Warning);

/// <summary>Several runs that are compared. If one fails or is stopped, those before it can still be reported.</summary>
/// <param name="options">For every run; they name no folder.</param>
internal abstract class Study(Communicator world, RunOptions options, StudyObserver observer)
{
    private readonly HashSet<string> warnings = [];

    protected Communicator World => world;

    protected RunOptions Options => options;

    /// <summary>Collective, and to be called inside <see cref="Communicator.Together"/>.</summary>
    /// <exception cref="OperationCanceledException">The options' token stopped it.</exception>
    public abstract void Execute();

    /// <summary>What the finished runs show, or null if there are none.</summary>
    public abstract StudyReport? Report();

    /// <summary>Collective. Announces a run, unless the study has been asked to stop.</summary>
    protected void Begin(string description)
    {
        if (world.Any(options.Stop.IsCancellationRequested)) throw new OperationCanceledException();
        observer.Beginning(description);
    }

    /// <summary>Collective. Runs a case to its end, writing no file.</summary>
    protected RunSummary Solve(CaseDocument document, Action<RunPlan, Simulation>? afterStep = null)
    {
        var summary = Run.Solve(document, world, options with { AfterStep = afterStep });
        Warn(summary.Warnings);
        return summary.Finished ? summary : throw new OperationCanceledException();
    }

    /// <summary>Passes each warning on once, however many runs repeat it.</summary>
    protected void Warn(params IEnumerable<string> messages)
    {
        foreach (string message in messages.Where(warnings.Add)) observer.Warning(message);
    }
}
