using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Runs;

/// <summary>How to run a case. Nothing here changes the answer. All ranks must give the same.</summary>
internal sealed record RunOptions
{
    /// <summary>Null for split wherever there are two ranks and two halves.</summary>
    public Layout? Layout { get; init; }

    /// <summary>Null to follow the cost model.</summary>
    public int? URanks { get; init; }

    /// <summary>The half that all ranks solve; null for both.</summary>
    public SolvedHalf? Only { get; init; }

    /// <summary>The most steps whose flux is solved at once; null for as many as pay and fit into memory.</summary>
    public int? Block { get; init; }

    /// <summary>The output folder; null writes no file.</summary>
    public string? Folder { get; init; }

    public bool Resume { get; init; }

    /// <summary>Overrides the memory estimate, and the care for an unfinished run or for files of others in the folder.</summary>
    public bool Force { get; init; }

    /// <summary>For a study that compares meshes of its own: a goal's tolerance refines nothing.</summary>
    public bool KeepsMesh { get; init; }

    /// <summary>What refinement may fill, if the run shares its machines with others.</summary>
    public double? MemoryBytes { get; init; }

    public bool Trace { get; init; }

    /// <summary>How many steps to take before stopping.</summary>
    public int? StopAfter { get; init; }

    public TimeSpan? WallTime { get; init; }

    /// <summary>Cancelling it on any one rank stops all after a step, with a checkpoint if there is a folder.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Called on every rank after each step. It may make collective calls.</summary>
    public Action<RunPlan, Simulation>? AfterStep { get; init; }

    public IRunObserver? Observer { get; init; }
}

/// <summary>Follows a run, on every rank.</summary>
internal interface IRunObserver
{
    void Planned(RunPlan plan);

    /// <summary>The set-up is done, and the steps after <paramref name="time"/> are about to be taken.</summary>
    void Began(double time);

    void Note(string message);

    void Warning(string message);
}
