using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq;

/// <summary>This process's place in the job. The first solve starts MPI if there is a launcher, and MPI ends with the process.</summary>
public static class MpiWorld
{
    private static Communicator? joined;

    /// <summary>From 0 to <see cref="Size"/> − 1.</summary>
    public static int Rank => Size == 1 ? 0 : MpiRuntime.LaunchedRank;

    /// <summary>How many ranks the launcher started; 1 without a launcher.</summary>
    public static int Size => MpiRuntime.LaunchedSize;

    internal static Communicator Join()
    {
        if (Size == 1) return Communicator.Alone();
        if (joined is not null) return joined;
        try
        {
            joined = MpiRuntime.World;
        }
        catch (MpiException exception)
        {
            throw new SplitLsqException(ExitCodes.Describe(exception), null);
        }

        AppDomain.CurrentDomain.ProcessExit += (_, _) => MpiRuntime.Finish();
        return joined;
    }
}
