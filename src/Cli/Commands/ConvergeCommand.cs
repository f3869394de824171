using System.CommandLine;
using SplitLsq.Studies.Convergence;

namespace SplitLsq.Cli.Commands;

internal sealed class ConvergeCommand : CaseCommand
{
    private const int DefaultLevels = 4;

    private readonly Option<int?> levels = SharedOptions.Positive("--levels", "N", $"How many runs to make, the case as given being the first. Default: {DefaultLevels}.");

    public ConvergeCommand()
        : base(
            "converge",
            "Halve h and the time step from level to level, and show the errors and their orders.",
            "splitlsq converge manufactured.toml",
            "splitlsq converge manufactured.toml --levels 5 -n 2 --set elements.u=2 --set elements.flux=1")
    {
        Option[] options = [levels, SharedOptions.Ranks, SharedOptions.Layout, SharedOptions.URanks, SharedOptions.Out, SharedOptions.Json, StudyRunner.Force, SharedOptions.Quiet];
        foreach (var option in options) Add(option);
        SetAction(parsed => Job.OnRanks(parsed, world => StudyRunner.Execute(
            parsed,
            world,
            Path.GetFileNameWithoutExtension(CasePath(parsed)),
            observer => new ConvergenceStudy(LoadCase(parsed), parsed.GetValue(levels) ?? DefaultLevels, world, StudyRunner.Options(parsed), observer))));
    }
}
