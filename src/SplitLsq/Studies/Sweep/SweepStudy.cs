using System.Text;
using System.Text.Json;
using SplitLsq.Algebra;
using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Output;
using SplitLsq.Parallel;
using SplitLsq.Reports;
using SplitLsq.Runs;

namespace SplitLsq.Studies.Sweep;

/// <summary>One combination of values.</summary>
/// <param name="Values">One for each variation.</param>
internal sealed record SweepRun(string[] Values, string Label, CaseDocument Case)
{
    public double Bytes { get; set; }

    /// <summary>Null until it has ended, and empty if it failed.</summary>
    public NamedNumber[]? Answers { get; set; }

    public int Warnings { get; set; }

    public string? Failure { get; set; }
}

/// <summary>
/// Solves a case for every combination of some values. Runs need no word from each other, so each rank takes whole runs where
/// there are enough of them, and they fit its memory.
/// </summary>
internal sealed class SweepStudy(
    CaseDocument document, IReadOnlyList<Variation> variations, Communicator world, RunOptions options, StudyObserver observer)
    : Study(world, options, observer)
{
    public const int MaxRuns = 1000;

    private SweepRun[] runs = [];
    private string title = "";

    public override void Execute()
    {
        runs = Combine();
        var cluster = Cluster.Survey(World);
        Array.ForEach(runs, run => Check(run, cluster));
        double room = cluster.MemoryBytes / World.Size;
        bool apart = World.Size == 1 || (runs.Length >= World.Size && runs.All(run => run.Bytes <= room));

        // Runs of like size go together, so that no rank waits long.
        int begun = 0;
        foreach (var round in runs.OrderBy(run => apart ? run.Bytes : 0).Chunk(apart ? World.Size : 1))
        {
            Begin(string.Join('\n', round.Select(run => $"Run {++begun} of {runs.Length}: {run.Label}")));
            if (apart)
                SolveApart(round, room);
            else
                Note(round[0], Encoding.UTF8.GetString(SummaryFile.ToJson(Run.Solve(round[0].Case, World, Options))));
            if (round.Any(run => run.Answers is null))
                throw new OperationCanceledException();
        }

        if (Array.FindAll(runs, run => run.Failure is not null) is [var first, ..] failed)
            throw new SolveException($"{failed.Length} of the {runs.Length} runs failed. With {first.Label}: {first.Failure}");
    }

    public override StudyReport? Report() =>
        Array.FindAll(runs, run => run.Answers is not null) is [_, ..] ended ? SweepReport.Of(title, variations, ended) : null;

    private SweepRun[] Combine()
    {
        if (variations.GroupBy(variation => variation.Key).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            throw new InputException($"--vary: {Names.Quote(repeated.Key)} is given twice. List all its values in one.");
        if (variations.Aggregate(1.0, (count, variation) => count * variation.Values.Length) is > MaxRuns and var total)
            throw new InputException($"--vary: this makes {NumberText.Show(total)} runs; the limit is {MaxRuns}.");
        SweepRun[] combined = [new([], "", document)];
        foreach (var (key, values) in variations)
        {
            combined =
            [
                .. from run in combined
                   from value in values
                   let label = $"{run.Label}{(run.Label.Length > 0 ? ", " : "")}{Names.Printable(key)} = {Names.Printable(value)}"
                   select new SweepRun([.. run.Values, value], label, run.Case.With($"{key}={value}")),
            ];
        }

        return combined;
    }

    // All runs are checked first, so that nobody waits for the others to learn that the last cannot run.
    private void Check(SweepRun run, Cluster cluster)
    {
        try
        {
            var plan = RunPlan.Make(run.Case, World, World.Size, Options);
            title = plan.Case.Title;
            run.Bytes = plan.Cost.MemoryBytes(1);
            if (!Options.Force)
                cluster.RequireMemory(plan.Cost.MemoryBytes(World.Size));
        }
        catch (InputException exception)
        {
            throw new InputException([$"The run with {run.Label} cannot start.", .. exception.Errors]);
        }
    }

    /// <summary>Collective. Rank k solves run k, and a failure ends no other run.</summary>
    private void SolveApart(SweepRun[] round, double room)
    {
        string summary = "", failure = "";
        try
        {
            if (World.Rank < round.Length)
            {
                var alone = new RunOptions { Force = true, Stop = Options.Stop, MemoryBytes = room };
                var solved = Run.Solve(round[World.Rank].Case, Communicator.Alone(), alone);
                summary = Encoding.UTF8.GetString(SummaryFile.ToJson(solved));
            }
        }
        catch (Exception exception) when (exception is SolveException or InputException)
        {
            failure = exception.Message;
        }

        string[] outcomes = World.AllGatherText([summary, failure]);
        for (int rank = 0; rank < round.Length; rank++)
        {
            if (outcomes[2 * rank] != "")
            {
                Note(round[rank], outcomes[2 * rank]);
                continue;
            }

            round[rank].Answers = [];
            round[rank].Failure = outcomes[2 * rank + 1];
        }
    }

    private void Note(SweepRun run, string summaryText)
    {
        var summary = JsonElement.Parse(summaryText);
        string[] warnings = [.. summary.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()!)];
        Warn(warnings);
        run.Warnings = warnings.Length;
        run.Answers = summary.GetProperty("finished").GetBoolean() ? Answers.In(summary) : null;
    }
}
