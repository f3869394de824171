using SplitLsq.Parallel;
using SplitLsq.Reports.Pages;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports;

/// <summary>What report.html tells of a run, apart from its pictures. All text may be the user's own.</summary>
internal sealed record RunReportData
{
    public required string Title { get; init; }

    /// <summary>The tables that the page opens with.</summary>
    public required IReadOnlyList<Block> Answers { get; init; }

    /// <summary>How the goal's interval closed, and the mesh that it took.</summary>
    public IReadOnlyList<Block> Refinement { get; init; } = [];

    /// <summary>The charts of output.lines.</summary>
    public IReadOnlyList<Block> Lines { get; init; } = [];

    /// <summary>The tables of materials and conditions.</summary>
    public IReadOnlyList<Block> Problem { get; init; } = [];

    /// <summary>For each label of the cells from 1 on, the names of its groups.</summary>
    public IReadOnlyList<string> CellLabels { get; init; } = [];

    /// <summary>The same for the faces.</summary>
    public IReadOnlyList<string> FaceLabels { get; init; } = [];

    /// <summary>Of the run: the scheme, the mesh, the unknowns, the ranks, the wall time.</summary>
    public required IReadOnlyList<Fact> Facts { get; init; }

    /// <summary>At the last step.</summary>
    public required Measurements Measurements { get; init; }

    /// <summary>Of every step so far, also those before a resume; null for a steady run.</summary>
    public required HistoryCharts? History { get; init; }

    public AxisLabels Labels { get; init; } = new();

    public bool IsAxisymmetric { get; init; }

    public SolvedHalf? Only { get; init; }

    /// <summary>The mesh is 3D.</summary>
    public bool IsSolid { get; init; }

    /// <summary>How many ranks solve u, and how many σ.</summary>
    public (int U, int Flux) GroupSizes { get; init; }

    /// <summary>In the order of the ranks.</summary>
    public required IReadOnlyList<RankTimeline> Ranks { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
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
