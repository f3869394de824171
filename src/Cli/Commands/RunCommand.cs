using System.CommandLine;
using System.Globalization;
using SplitLsq.Cli.Display;
using SplitLsq.Cli.Launching;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cli.Commands;

internal sealed class RunCommand : CaseCommand
{
    private const double LongestSeconds = 1e9;

    private readonly Option<bool> resume = new("--resume") { Description = "Go on from the newest whole checkpoint, on any number of ranks and in either layout." };
    private readonly Option<int?> stopAfter = SharedOptions.Positive("--stop-after", "STEPS", "Write a checkpoint and stop after so many steps.");

    private readonly Option<TimeSpan?> wallTime = new("--wall-time")
    {
        Description = "Write a checkpoint and stop within this time, such as 90s, 45m, 1h30m, 2d or 01:30:00.",
        HelpName = "TIME",
        CustomParser = result => Seconds(result.Tokens[0].Value) is > 0 and < LongestSeconds and double seconds
            ? TimeSpan.FromSeconds(seconds)
            : SharedOptions.Refuse<TimeSpan>(result, $"--wall-time needs a time such as 90s, 45m, 1h30m, 2d or 01:30:00, not {Names.Quote(result.Tokens[0].Value)}."),
    };

    private readonly Option<int?> block = SharedOptions.Positive(
        "--block", "STEPS", "Solve the flux of at most so many steps at once. Default: as many as pay and fit into memory.");

    private readonly Option<SolvedHalf?> only = new("--only")
    {
        Description = "Have all ranks solve one half. The flux alone needs a scheme in which it reads nothing of u.",
        HelpName = "u|flux",
        CustomParser = result => result.Tokens[0].Value switch
        {
            "u" => SolvedHalf.U,
            "flux" => SolvedHalf.Flux,
            string other => SharedOptions.Refuse<SolvedHalf>(result, $"--only needs u or flux, not {Names.Quote(other)}."),
        },
    };

    private readonly Option<bool> force = new("--force") { Description = "Replace an unfinished run, and start even if the memory seems too small." };
    private readonly Option<bool> trace = new("--trace") { Description = "Write trace.json, a timeline of every rank, for Perfetto or chrome://tracing." };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Print every step, with its iterations." };

    public RunCommand()
        : base(
            "run",
            "Solve a case and write its output folder.",
            "splitlsq run heat-sink.toml -n 2",
            "splitlsq run heat-sink.toml --set time.scheme=rui-3 --out second.out",
            "splitlsq run heat-sink.toml -n 4 --resume --wall-time 2h")
    {
        Option[] options =
        [
            SharedOptions.Ranks, SharedOptions.Layout, SharedOptions.URanks, only, block, SharedOptions.Out,
            resume, stopAfter, wallTime, force, trace, SharedOptions.Quiet, verbose,
        ];
        foreach (var option in options) Add(option);
        SetAction(parsed => Job.OnRanks(parsed, world => Execute(parsed, world)));
    }

    // NaN for text that is no duration. A bare number is refused: schedulers read it as minutes, other tools as seconds.
    private static double Seconds(string text)
    {
        static double Number(ReadOnlySpan<char> digits) =>
            double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

        if (text.Split(':') is [string hours, string minutes, string seconds]) return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
        double total = 0;
        for (var rest = text.AsSpan(); !rest.IsEmpty;)
        {
            int unit = rest.IndexOfAny("smhd");
            if (unit < 0) return double.NaN;
            total += Number(rest[..unit]) * rest[unit] switch { 's' => 1, 'm' => 60, 'h' => 3600, _ => 86400 };
            rest = rest[(unit + 1)..];
        }

        return total;
    }

    private int Execute(ParseResult parsed, Communicator world)
    {
        string folder = parsed.GetValue(SharedOptions.Out) ?? Path.GetFileNameWithoutExtension(CasePath(parsed)) + ".out";
        var progress = new RunProgress(parsed.GetValue(SharedOptions.Quiet), parsed.GetValue(verbose));
        using var run = new Run(world, SharedOptions.Groups(parsed) with
        {
            Folder = folder,
            Only = parsed.GetValue(only),
            Block = parsed.GetValue(block),
            Resume = parsed.GetValue(resume),
            Force = parsed.GetValue(force),
            Trace = parsed.GetValue(trace),
            StopAfter = parsed.GetValue(stopAfter),
            WallTime = parsed.GetValue(wallTime),
            Stop = StopSignals.Listen(),
            Observer = progress,
            AfterStep = (_, simulation) => progress.Stepped(simulation.Record),
        });

        RunSummary? summary = null;
        var failure = world.Together(() => summary = run.Execute(LoadCase(parsed)), ExitCodes.Describe);
        progress.Clear();
        if (failure is not null) return Terminal.Fail(run.Abandon(failure));
        ClosingSummary.Print(summary!, folder);
        return summary!.Finished ? ExitCodes.Done : ExitCodes.Stopped;
    }
}
