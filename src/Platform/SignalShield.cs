using System.Runtime.ExceptionServices;

namespace SplitLsq.Platform;

/// <summary>
/// Guards against native code that, like METIS, takes SIGTERM and SIGABRT for its own errors. Its handler jumps out of the call,
/// or crashes on any other thread, and it puts ours back without their flags. Masking would only send the signal to one of the
/// runtime's threads. But the system prefers a main thread that waits for the signal, and then runs no handler at all.
/// </summary>
internal static unsafe class SignalShield
{
    private const int Abort = 6;
    private const int Terminate = 15;
    private const nint Ignore = 1;

    // SIGWINCH, which has one number on all systems and does no harm if it is left over.
    private const int Wake = 28;

    // Enough for any system's sigset_t or struct sigaction.
    private const int OpaqueLongs = 32;
    private const int StackBytes = 16 << 20;

    private static readonly Lock OneAtATime = new();

    private static int Block => Libc.IsMac ? 1 : 0;

    private static int Replace => Libc.IsMac ? 3 : 2;

    /// <summary>Makes the call on another thread, while this one holds back SIGTERM.</summary>
    public static void Run(Action call)
    {
        using var turn = OneAtATime.EnterScope();
        long* onAbort = stackalloc long[OpaqueLongs];
        long* onTerminate = stackalloc long[OpaqueLongs];
        long* awaited = stackalloc long[OpaqueLongs];
        long* mask = stackalloc long[OpaqueLongs];
        _ = Libc.SetAction(Abort, null, onAbort);
        _ = Libc.SetAction(Terminate, null, onTerminate);
        _ = Libc.ClearSet(awaited);
        _ = Libc.AddToSet(awaited, Terminate);
        _ = Libc.AddToSet(awaited, Wake);

        // The worker starts first, so that it does not inherit the mask.
        var worker = new Worker(call, Libc.ThisThread());
        _ = Libc.SetMask(Block, awaited, mask);
        bool terminated = worker.Await(awaited);

        _ = Libc.SetAction(Abort, onAbort, null);
        _ = Libc.SetAction(Terminate, onTerminate, null);
        _ = Libc.SetMask(Replace, mask, null);
        if (terminated) _ = Libc.SignalProcess(Environment.ProcessId, Terminate);
        worker.Fault?.Throw();
    }

    private sealed class Worker
    {
        private readonly Thread thread;
        private volatile bool mayBegin;
        private volatile bool hasEnded;

        public Worker(Action call, nint waiter)
        {
            thread = new Thread(() => Work(call, waiter), StackBytes);
            thread.Start();
        }

        public ExceptionDispatchInfo? Fault { get; private set; }

        /// <summary>Says whether SIGTERM came.</summary>
        public bool Await(long* signals)
        {
            bool terminated = false;
            mayBegin = true;
            while (!hasEnded)
            {
                int signal;
                if (Libc.WaitForSignal(signals, &signal) != 0 || signal != Terminate) continue;

                // One is enough, and the next could come between two waits.
                Libc.SetHandler(Terminate, Ignore);
                terminated = true;
            }

            thread.Join();
            return terminated;
        }

        private void Work(Action call, nint waiter)
        {
            // The last nap lets the waiter get from the flag into its wait.
            while (!mayBegin) Host.Current.Nap();
            Host.Current.Nap();
            try
            {
                call();
            }
            catch (Exception exception)
            {
                Fault = ExceptionDispatchInfo.Capture(exception);
            }

            hasEnded = true;
            _ = Libc.SignalThread(waiter, Wake);
        }
    }
}
