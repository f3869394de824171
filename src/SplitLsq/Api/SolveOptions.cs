namespace SplitLsq;

/// <summary>How to solve a case. None of it changes the answer.</summary>
public sealed class SolveOptions
{
    /// <summary>How the ranks share the work. The default is <see cref="SplitLsq.Layout.Split"/> on two ranks or more.</summary>
    public Layout? Layout { get; init; }

    /// <summary>The size of the u group in the split layout. By default it follows the predicted cost of the two halves.</summary>
    public int? URanks { get; init; }

    /// <summary>Where to write what <c>splitlsq run</c> writes. By default no file is written.</summary>
    public string? OutputFolder { get; init; }

    /// <summary>Whether to go on from the newest whole checkpoint in <see cref="OutputFolder"/>, if there is one.</summary>
    public bool Resume { get; init; }

    /// <summary>Whether to replace an unfinished run in <see cref="OutputFolder"/>, and to start even if the memory seems too small.</summary>
    public bool Force { get; init; }

    /// <summary>Called on every rank after each time step. With <c>goal.tolerance</c>, the steps begin anew on each mesh.</summary>
    public Action<StepState>? OnStep { get; init; }
}
