using System.Diagnostics;

namespace SplitLsq.Kernels;

/// <summary>A loop, and what it must move.</summary>
/// <param name="Bytes">Each array counts once per pass over it, and padding does not count.</param>
internal sealed record TimedKernel(string Name, long Bytes, Action Run)
{
    public double BytesPerSecond()
    {
        long started = Stopwatch.GetTimestamp();
        Run();
        return Bytes / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
