using SplitLsq.Algebra;
using SplitLsq.Input;
using SplitLsq.Parallel;

namespace SplitLsq.Runs;

/// <summary>The documented exit codes, and which exception leads to which.</summary>
internal static class ExitCodes
{
    public const int Done = 0;
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int SolveFailed = 3;

    /// <summary>EX_TEMPFAIL of sysexits.h: try again later.</summary>
    public const int Stopped = 75;

    public static Failure Describe(Exception exception) => exception switch
    {
        InputException => new(BadInput, exception.Message),
        SolveException => new(SolveFailed, exception.Message),
        MpiException => new(Fault, exception.Message),
        IOException or UnauthorizedAccessException => new(Fault, $"A file could not be read or written: {exception.Message.TrimEnd('.')}."),
        OutOfMemoryException => new(Fault, "The memory ran out. Use more nodes, fewer cells or lower-order elements."),
        _ => new(Fault, $"The program failed unexpectedly: {exception}"),
    };
}
