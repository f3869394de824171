using System.Diagnostics;
using SplitLsq.Runs;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Cli.Display;

/// <summary>Shows a run's progress: on a terminal as a bar, redrawn by carriage returns alone; in a log as a line for each tenth.</summary>
internal sealed class RunProgress(bool quiet, bool verbose) : IRunObserver
{
    private const int BarWidth = 24;
    private const double RedrawSeconds = 0.1;
    private const double LongestSilenceSeconds = 60;

    private readonly TextWriter writer = quiet ? TextWriter.Null : Terminal.Error;
    private readonly bool drawsBar = !verbose && Terminal.IsInteractive;
    private readonly Stopwatch clock = new();
    private int steps;
    private int firstStep;
    private double lastShown;
    private int drawn;

    public void Planned(RunPlan plan)
    {
        steps = plan.Problem.Steps;
        PlanText.Write(writer, plan);
    }

    public void Began(int step)
    {
        (firstStep, lastShown) = (step, -RedrawSeconds);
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
        double now = clock.Elapsed.TotalSeconds;
        bool newTenth = 10L * record.Step / steps > 10L * (record.Step - 1) / steps;
        if (!(drawsBar ? now - lastShown >= RedrawSeconds : verbose || newTenth || now - lastShown >= LongestSilenceSeconds)) return;

        lastShown = now;
        string text = $"step {record.Step} of {steps}, t = {Figures.Real(record.Time)}";
        if (verbose) text += $", iterations {record.UIterations} for u and {record.FluxIterations} for the flux";
        if (record.Step < steps) text += $", {Figures.Duration(now / (record.Step - firstStep) * (steps - record.Step))} left";
        if (!drawsBar)
        {
            writer.WriteLine(text);
            return;
        }

        int filled = (int)((long)BarWidth * record.Step / steps);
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
}
