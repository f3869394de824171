using System.CommandLine;
using SplitLsq.Studies.Papers;

namespace SplitLsq.Cli.Commands;

internal sealed class PapersCommand : ExampledCommand
{
    private readonly Argument<string?> paper = new("NAME") { Description = "rui, guo-fu or liu. Default: all three.", Arity = ArgumentArity.ZeroOrOne };

    public PapersCommand()
        : base(
            "papers",
            "Recompute the published tables, and show them beside the printed values.",
            "splitlsq papers",
            "splitlsq papers rui -n 2 --json",
            "splitlsq papers liu --set time.initial_flux=interpolated")
    {
        Add(paper);
        Option[] options = [SharedOptions.Changes, SharedOptions.Ranks, SharedOptions.Layout, SharedOptions.URanks, SharedOptions.Out, SharedOptions.Json, SharedOptions.Quiet];
        foreach (var option in options) Add(option);
        SetAction(parsed => Job.OnRanks(parsed, world => StudyRunner.Execute(
            parsed,
            world,
            Name,
            observer => new PapersStudy(parsed.GetValue(paper), parsed.GetValue(SharedOptions.Changes) ?? [], world, StudyRunner.Options(parsed), observer))));
    }
}
