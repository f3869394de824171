using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq;

/// <summary>This process's place in the job. The first solve starts MPI if there is a launcher, and MPI ends with the process.</summary>
public static class MpiWorld
{
    private static readonly Lazy<Communicator> Joined = new(StartOnOwnThread);

    /// <summary>From 0 to <see cref="Size"/> − 1.</summary>
    public static int Rank => LaunchEnvironment.Current.Size is null ? Join().Rank : MpiRuntime.Rank;

    /// <summary>How many ranks the launcher started; 1 without a launcher. If the launcher does not say, this starts MPI.</summary>
    public static int Size => LaunchEnvironment.Current.Size ?? Join().Size;

    internal static Communicator Join() => MpiRuntime.IsLaunched ? Joined.Value : Communicator.Alone();

    // MPI must end on the thread that began it, and none of the caller's threads is ours to use when the process exits.
    private static Communicator StartOnOwnThread()
    {
        var started = new TaskCompletionSource<Communicator>(TaskCreationOptions.RunContinuationsAsynchronously);
        var exiting = new TaskCompletionSource();
        var owner = new Thread(() => Own(started, exiting.Task)) { IsBackground = true };
        owner.Start();
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            exiting.SetResult();
            owner.Join();
        };
        return started.Task.GetAwaiter().GetResult();
    }

    private static void Own(TaskCompletionSource<Communicator> started, Task exiting)
    {
        try
        {
            started.SetResult(MpiRuntime.Start(ThreadSupport.Serialized));
        }
        catch (MpiException exception)
        {
            started.SetException(new SplitLsqException(ExitCodes.Describe(exception), null));
            return;
        }

        exiting.Wait();
        MpiRuntime.Finish();
    }
}
