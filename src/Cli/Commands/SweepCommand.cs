using System.CommandLine;
using SplitLsq.Parallel;
using SplitLsq.Studies.Sweep;

namespace SplitLsq.Cli.Commands;

internal sealed class SweepCommand : CaseCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A key of the case and its values, each as for --set. Repeat it to run every combination.",
        HelpName = "KEY=a,b,c",
        Required = true,
    };

    public SweepCommand()
        : base(
            "sweep",
            "Solve a case for several values of its keys, and compare the answers.",
            "splitlsq sweep manufactured.toml --vary elements.u=1,2,3",
            "splitlsq sweep manufactured.toml --vary equation.diffusion=0.1,1,10 --vary time.steps=10,20 -n 2")
    {
        Option[] options = [vary, SharedOptions.Ranks, SharedOptions.Out, SharedOptions.Json, StudyRunner.Force, SharedOptions.Quiet];
        foreach (var option in options) Add(option);
        SetAction(parsed => Job.OnRanks(parsed, world => Execute(parsed, world)));
    }

    private int Execute(ParseResult parsed, Communicator world) => StudyRunner.Execute(
        parsed,
        world,
        Path.GetFileNameWithoutExtension(CasePath(parsed)),
        observer => new SweepStudy(
            LoadCase(parsed),
            [.. parsed.GetRequiredValue(vary).Select(Variation.Parse)],
            world,
            StudyRunner.Options(parsed),
            observer));
}
