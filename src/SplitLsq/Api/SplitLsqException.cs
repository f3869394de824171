using SplitLsq.Parallel;

namespace SplitLsq;

/// <summary>A case could not be read or solved. On the rank where a delegate threw, its exception is the inner one.</summary>
public sealed class SplitLsqException : Exception
{
    internal SplitLsqException(Failure failure, Exception? cause)
        : base(failure.Message, cause) => ExitCode = failure.Code;

    /// <summary>As the program's: 1 if the environment or a delegate failed, 2 for bad input, 3 if the solve failed.</summary>
    public int ExitCode { get; }
}
