using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using SplitLsq.Cli.Launching;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Runs;
using SplitLsq.Studies;
using SplitLsq.Studies.Scaling;

namespace SplitLsq.Cli.Commands;

internal sealed class ScaleCommand : CaseCommand
{
    private const int DefaultRepeats = 3;
    private const int MostRanks = 1 << 20;

    private readonly Argument<string[]> moreFolders = new("DIR") { Description = "In place of a case: the output folders of finished runs, to tabulate." };
    private readonly Option<int[]?> ranks = new("--ranks") { Description = "The rank counts to time.", HelpName = "1,2,4", Arity = ArgumentArity.ExactlyOne, CustomParser = ParseRanks };
    private readonly Option<bool> weak = new("--weak") { Description = "Let the cells grow in step with the ranks. The case as given is for the fewest." };
    private readonly Option<int?> repeats = SharedOptions.Positive("--repeats", "N", $"How often to time each run. Default: {DefaultRepeats}.");

    // What the ranks of each run are started with: the folder for their summary.
    private readonly Option<string?> trial = new("--trial") { Hidden = true };

    public ScaleCommand()
        : base(
            "scale",
            "Time a case at several rank counts, in both layouts unless --layout names one; or tabulate finished jobs.",
            "splitlsq scale heat-sink.toml --ranks 1,2,4",
            "splitlsq scale manufactured.toml --ranks 1,2,4 --weak --repeats 5 --set mesh.cells=[200,200]",
            "splitlsq scale sweep/*.out --out sweep")
    {
        Add(moreFolders);
        Option[] options = [ranks, weak, repeats, SharedOptions.Layout, SharedOptions.Out, SharedOptions.Json, StudyRunner.Force, SharedOptions.Quiet, trial];
        foreach (var option in options) Add(option);
        SetAction(parsed => Execute(parsed, MpiRuntime.World));
    }

    private static int[]? ParseRanks(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        int[] counts = [.. text.Split(',').Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int count) ? count : 0)];
        if (counts.All(count => count is >= 1 and <= MostRanks)) return [.. counts.Distinct().Order()];
        result.AddError($"--ranks needs whole numbers from 1 to {MostRanks} with commas between them, such as 1,2,4, not {Names.Quote(text)}.");
        return null;
    }

    private int Execute(ParseResult parsed, Communicator world)
    {
        if (parsed.GetValue(trial) is { } folder)
            return Job.Together(world, () => ScalingStudy.Trial(LoadCase(parsed), SweepOf(parsed), world, StudyRunner.Options(parsed) with { Force = true }, folder));
        if (world.Size > 1) throw new InputException("scale starts its own ranks, so run it without mpiexec or srun.");

        string[] paths = [CasePath(parsed), .. parsed.GetValue(moreFolders) ?? []];
        return paths.Length > 1 || Directory.Exists(paths[0])
            ? StudyRunner.Execute(parsed, world, Name, observer => Tabulate(parsed, paths, world, observer))
            : StudyRunner.Execute(parsed, world, Path.GetFileNameWithoutExtension(paths[0]), observer =>
                new ScalingStudy(LoadCase(parsed), SweepOf(parsed), (count, layout, summary) => Launch(parsed, count, layout, summary), world, StudyRunner.Options(parsed), observer));
    }

    private FinishedJobs Tabulate(ParseResult parsed, string[] folders, Communicator world, StudyObserver observer)
    {
        Option[] forRunning = [ranks, repeats, SharedOptions.Changes, SharedOptions.Layout];
        return Array.Find(forRunning, option => parsed.GetResult(option) is { Implicit: false }) is { } given
            ? throw new InputException($"{given.Name} goes with one case file, not with the folders of finished runs. Rank counts take commas and no spaces: --ranks 1,2,4.")
            : new FinishedJobs(folders, parsed.GetValue(weak), world, observer);
    }

    private Sweep SweepOf(ParseResult parsed) => new(
        parsed.GetValue(ranks) is { Length: > 0 } counts ? counts : throw new InputException("scale needs the rank counts to time, as in --ranks 1,2,4."),
        parsed.GetValue(weak),
        parsed.GetValue(repeats) ?? DefaultRepeats);

    private void Launch(ParseResult parsed, int count, string layout, string folder)
    {
        var sweep = SweepOf(parsed);
        string[] arguments =
        [
            Name, trial.Name, folder, ranks.Name, string.Join(',', sweep.Ranks), weak.Name, $"{sweep.Weak}", SharedOptions.Layout.Name, layout,
            .. Changes(parsed).SelectMany(change => new[] { SharedOptions.Changes.Name, change }), "--", CasePath(parsed),
        ];
        int code = Launcher.Find().Run(count, arguments);
        if (code != ExitCodes.Done) throw new TrialFailedException(code, $"The run on {Figures.Count(count, "rank")} in the {layout} layout failed, so the study ends here.");
    }
}
