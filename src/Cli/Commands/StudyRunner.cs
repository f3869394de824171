using System.CommandLine;
using System.Text;
using SplitLsq.Cli.Display;
using SplitLsq.Cli.Launching;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Reports.Pages;
using SplitLsq.Runs;
using SplitLsq.Studies;

namespace SplitLsq.Cli.Commands;

/// <summary>A job that a study started has failed, and has said why.</summary>
internal sealed class TrialFailedException(int code, string message) : Exception(message)
{
    public int Code => code;
}

/// <summary>What the studies share: running a study, printing its results, and writing its page and CSV file.</summary>
internal static class StudyRunner
{
    public static Option<bool> Force { get; } = new("--force") { Description = "Start even if the memory seems too small." };

    public static RunOptions Options(ParseResult parsed) => SharedOptions.Groups(parsed) with { Force = parsed.GetValue(Force), Stop = StopSignals.Listen() };

    /// <summary>Collective. Returns the exit code.</summary>
    /// <param name="name">The default folder is NAME.out.</param>
    public static int Execute(ParseResult parsed, Communicator world, string name, Func<StudyObserver, Study> create)
    {
        string folder = parsed.GetValue(SharedOptions.Out) ?? name + ".out";
        var progress = parsed.GetValue(SharedOptions.Quiet) ? TextWriter.Null : Terminal.Error;
        Study? study = null;
        var failure = world.Together(
            () =>
            {
                if (File.Exists(folder)) throw new InputException($"{folder} is a file, so it cannot be the output folder. Choose another --out.");
                study = create(new StudyObserver(progress.WriteLine, Terminal.Warn));
                study.Execute();
            },
            Describe);

        if (world.IsRoot && study?.Report() is { } report)
        {
            if (failure is not null) report = report with { Blocks = [new Note("The study did not finish. These are the runs that did.", IsWarning: true), .. report.Blocks] };
            else if (report.Fault is { } fault) failure = new Failure(ExitCodes.Fault, fault);

            // The results are printed first, so a folder that cannot be written does not lose them.
            if (parsed.GetValue(SharedOptions.Json)) Terminal.Out.Write(Encoding.UTF8.GetString(report.ToJson()));
            else StudyText.Write(Terminal.Out, report);

            string stem = Path.Combine(folder, parsed.CommandResult.Command.Name);
            Directory.CreateDirectory(folder);
            report.WriteCsv(stem + ".csv");
            report.WritePage(stem + ".html");
            progress.WriteLine($"\nOpen {stem}.html for the charts. The numbers are in {stem}.csv.");
        }

        return failure is null ? ExitCodes.Done : Terminal.Fail(failure);
    }

    private static Failure Describe(Exception exception) => exception switch
    {
        OperationCanceledException => new(ExitCodes.Stopped, "The study was stopped."),
        TrialFailedException trial => new(trial.Code, trial.Message),
        _ => ExitCodes.Describe(exception),
    };
}
