using System.Diagnostics;

namespace SplitLsq.EndToEnd.Harness;

/// <summary>A running program. Disposing of it ends the program and its children.</summary>
internal sealed class Job : IDisposable
{
    private readonly Process process;
    private readonly TimeSpan timeLimit;
    private readonly string command;
    private readonly Task<string> output;
    private readonly Task<string> error;

    public Job(ProcessStartInfo start, TimeSpan timeLimit)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        (this.timeLimit, command) = (timeLimit, string.Join(' ', [start.FileName, .. start.ArgumentList]));
        process = Process.Start(start)!;
        process.StandardInput.Close();
        (output, error) = (Drain(process.StandardOutput), Drain(process.StandardError));
    }

    public int Id => process.Id;

    /// <summary>Waits until the program has ended, and so has every child that shares its output.</summary>
    public Outcome Wait(TimeSpan? limit = null)
    {
        if (!Task.WaitAll([output, error], limit ?? timeLimit) || !process.WaitForExit(limit ?? timeLimit))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"'{command}' did not end within {limit ?? timeLimit}.\n{(error.Wait(TimeSpan.FromSeconds(5)) ? error.Result : "")}");
        }

        return new Outcome(command, process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Waits for something that the program brings about while it runs.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(1))
        {
            if (process.HasExited) Assert.Fail($"The program ended too soon: {Wait()}");
            Assert.True(clock.Elapsed < timeLimit, $"'{command}' did not get there within {timeLimit}.");
        }
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}

/// <summary>How a program ended, and what it wrote to standard output and standard error.</summary>
internal sealed record Outcome(string Command, int ExitCode, string Output, string Error)
{
    public Outcome Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Expected exit code {exitCode}, but {this}");
        return this;
    }

    public void SaysOnce(string text) => Assert.True((Output + Error).Split(text).Length == 2, $"Expected \"{text}\" once, but {this}");

    public override string ToString() => $"'{Command}' exited with {ExitCode}.\n{Output}\n{Error}";
}
