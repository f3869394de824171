using System.Text.Json;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Runs;

/// <summary>The iterations of one solve, over the steps.</summary>
internal readonly record struct IterationCount(double Mean, int Max);

/// <summary>How a run ended. All ranks hold the same values.</summary>
internal sealed record RunSummary
{
    public required RunPlan Plan { get; init; }

    public required Cluster Cluster { get; init; }

    /// <summary>0, or the step of the checkpoint that the run resumed from.</summary>
    public required int FirstStep { get; init; }

    public required StepRecord Last { get; init; }

    public required Measurements Measurements { get; init; }

    public required RunTotals Totals { get; init; }

    /// <summary>The answers at each output time.</summary>
    public required IReadOnlyList<JsonElement> Times { get; init; }

    public required Extremes Range { get; init; }

    public IReadOnlyList<LineProfile> Lines { get; init; } = [];

    /// <summary>Null without a goal, and for a run that was stopped before it had one.</summary>
    public GoalResult? Goal { get; init; }

    public required long UUnknowns { get; init; }

    public required long FluxUnknowns { get; init; }

    public required IterationCount UIterations { get; init; }

    public required IterationCount FluxIterations { get; init; }

    public required double SetupSeconds { get; init; }

    public required double TotalSeconds { get; init; }

    /// <summary>For each rank.</summary>
    public required RankUsage[] Usage { get; init; }

    /// <summary>For each rank.</summary>
    public required double[] PeakBytes { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public bool Finished => Plan.Problem.Time.IsSteady || Plan.Problem.Time.IsOver(Last.Time);

    /// <summary>Of the whole body, which for a body of revolution is the whole turn.</summary>
    public double Measure => Plan.Problem.IsAxisymmetric ? Last.Regions[^1].Measure : Plan.Mesh.Summary.Measure;

    /// <summary>For each step that was really taken.</summary>
    public IterationCount NonlinearIterations =>
        new(Totals.Progress.Iterations / Math.Max(Totals.Progress.Substeps, 1), (int)Totals.Progress.MostIterations);

    /// <summary>The mean over the ranks that solved u.</summary>
    public RankUsage UGroup => RankUsage.Mean(Usage, 0, Plan.URanks);

    public RankUsage FluxGroup => RankUsage.Mean(Usage, Plan.Ranks - Plan.FluxRanks, Plan.FluxRanks);

    /// <summary>Ranks that share cores time each other's work, so nothing can be concluded from them.</summary>
    public string? Advice => Plan.Ranks > 1 && Plan.Cost.HasTwoHalves && Plan.Problem.Only is null && !Cluster.IsOversubscribed
        ? LayoutAdvice.For(Plan.Ranks, Plan.URanks, UGroup, FluxGroup)
        : null;
}
