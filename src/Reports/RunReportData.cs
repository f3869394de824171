using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports;

/// <summary>What report.html tells of a run, apart from its pictures. All text may be the user's own.</summary>
internal sealed record RunReportData
{
    public required string Title { get; init; }

    public required string Scheme { get; init; }

    /// <summary>For the page's header: the mesh, the unknowns, the ranks, the wall time.</summary>
    public required IReadOnlyList<Fact> Facts { get; init; }

    /// <summary>At the last step; null if the run ended before they were taken.</summary>
    public required Measurements? Measurements { get; init; }

    /// <summary>In the order of <see cref="StepRecord.Probes"/>.</summary>
    public required IReadOnlyList<string> ProbeNames { get; init; }

    /// <summary>In the order of <see cref="StepRecord.Outflow"/>.</summary>
    public required IReadOnlyList<string> BoundaryNames { get; init; }

    /// <summary>Every step so far, also those before a resume.</summary>
    public required IReadOnlyList<StepRecord> History { get; init; }

    /// <summary>In the order of the ranks.</summary>
    public required IReadOnlyList<RankTimeline> Ranks { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>False if the run stopped before its end time.</summary>
    public required bool Finished { get; init; }
}

/// <summary>A labelled figure, such as "Cells" and "3,200".</summary>
internal sealed record Fact(string Label, string Value);

/// <summary>What one rank of the world did, and when.</summary>
/// <param name="Group">The name of its group as people read it: "u", "σ", or "u and σ".</param>
internal sealed record RankTimeline(int Rank, string Group, IReadOnlyList<Interval> Intervals)
{
    public static string NameOf(Activity activity) => activity switch
    {
        Activity.Setup => "set-up",
        Activity.SolveU => "solve u",
        Activity.SolveFlux => "solve σ",
        Activity.Output => "output",
        Activity.Transfer => "transfer",
        Activity.Idle => "idle",
        Activity.Halo => "halo",
        _ => "reduction",
    };
}
