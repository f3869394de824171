using System.Diagnostics;
using SplitLsq.Runs;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Cli.Display;

/// <summary>Shows a run's progress: on a terminal as a bar, redrawn by carriage returns alone; in a log as a line for each tenth or round.</summary>
internal sealed class RunProgress(bool quiet, bool verbose) : IRunObserver
{
    private const int BarWidth = 24;
    private const double RedrawSeconds = 0.1;
    private const double LongestSilenceSeconds = 60;

    private readonly TextWriter writer = quiet ? TextWriter.Null : Terminal.Error;
    private readonly bool drawsBar = !verbose && Terminal.IsInteractive;
    private readonly Stopwatch clock = new();
    private Timing timing = new(1, 1);
    private double firstTime, lastTime;
    private double lastShown;
    private int drawn;
    private bool hasRounds;

    public void Planned(RunPlan plan)
    {
        timing = plan.Problem.Time;
        hasRounds = plan.Refines;
        PlanText.Write(writer, plan);
    }

    public void Began(double time)
    {
        (firstTime, lastTime, lastShown) = (time, time, -RedrawSeconds);
        clock.Restart();
    }

    public void Note(string message)
    {
        Clear();
        writer.WriteLine(message);
    }

    public void Warning(string message)
    {
        Clear();
        Terminal.Warn(message);
    }

    public void Stepped(StepRecord record)
    {
        if (timing.IsSteady) return;
        double now = clock.Elapsed.TotalSeconds;
        bool newTenth = !hasRounds && Parts(record.Time, 10) > Parts(lastTime, 10);
        lastTime = record.Time;
        if (!(drawsBar ? now - lastShown >= RedrawSeconds : verbose || newTenth || now - lastShown >= LongestSilenceSeconds)) return;

        lastShown = now;
        string text = $"step {record.Step}{(timing.Count is int steps ? $" of {steps}" : "")}, t = {Figures.Real(record.Time)}";
        if (verbose) text += $", iterations {record.UIterations} for u and {record.FluxIterations} for the flux";
        if (!timing.IsOver(record.Time)) text += $", {Figures.Duration(now / (record.Time - firstTime) * (timing.End - record.Time))} left";
        if (!drawsBar)
        {
            writer.WriteLine(text);
            return;
        }

        int filled = Parts(record.Time, BarWidth);
        string line = $"[{new string('#', filled).PadRight(BarWidth, '.')}] {text}";
        writer.Write("\r" + line.PadRight(drawn));
        drawn = line.Length;
    }

    /// <summary>Takes the bar away, so that other text can follow.</summary>
    public void Clear()
    {
        if (drawn > 0) writer.Write("\r" + new string(' ', drawn) + "\r");
        drawn = 0;
    }

    // How many of so many equal parts of the run are over.
    private int Parts(double time, int parts) => (int)(parts * time / timing.End + Timing.Slack);
}
