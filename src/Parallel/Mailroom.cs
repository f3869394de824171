using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SplitLsq.Parallel;

/// <summary>Keeps apart messages that may be in flight between two ranks at once.</summary>
internal enum Channel
{
    Collective,
    Announcement,
    Plan,
    Alarm,
}

/// <summary>A send or receive in flight.</summary>
internal readonly record struct Request(int Slot);

/// <summary>
/// Owns this process's messages in flight. It waits by polling, which lets a waiting rank give up its core,
/// and lets a failure on any rank interrupt every wait.
/// </summary>
internal sealed unsafe partial class Mailroom(ITransport transport)
{
    private const int Channels = 4;
    private const int Contexts = 2;

    // MPI guarantees tags only up to 32767.
    private const int Rounds = 4000;
    private const int BusyPolls = 16;
    private const double YieldingSeconds = 2e-3;
    private const uint NapMicroseconds = 50;

    private readonly List<Pending> pending = [];
    private readonly Stack<int> freeSlots = new();
    private int round;
    private int? abandonedRound;

    public int Rank => transport.Rank;

    public int Size => transport.Size;

    public Request Send<T>(ReadOnlyMemory<T> data, int destination, int context, Channel channel)
        where T : unmanaged
    {
        var pin = data.Pin();
        return Track(new Pending(transport.StartSend(pin.Pointer, checked(data.Length * sizeof(T)), destination, Tag(round, context, channel)), pin, true));
    }

    public Request Receive<T>(Memory<T> data, int source, int context, Channel channel)
        where T : unmanaged
    {
        var pin = data.Pin();
        return Track(new Pending(transport.StartReceive(pin.Pointer, checked(data.Length * sizeof(T)), source, Tag(round, context, channel)), pin, false));
    }

    /// <summary>Waits for a request; throws <see cref="PeerFailedException"/> if another rank raises the alarm meanwhile.</summary>
    public void Wait(Request request)
    {
        long started = Stopwatch.GetTimestamp();
        for (int polls = 0; !transport.Test(pending[request.Slot].Handle); polls++)
        {
            if (polls < BusyPolls) continue;
            if (abandonedRound is int abandoned) Discard(abandoned);
            else if (transport.Probe(Tag(round, 0, Channel.Alarm), out _, out _)) throw new PeerFailedException();

            if (Stopwatch.GetElapsedTime(started).TotalSeconds < YieldingSeconds) Thread.Yield();
            else _ = Sleep(NapMicroseconds);
        }

        pending[request.Slot].Pin.Dispose();
        pending[request.Slot] = default;
        freeSlots.Push(request.Slot);
    }

    /// <summary>Interrupts the waits of all other ranks.</summary>
    public void RaiseAlarm()
    {
        for (int rank = 0; rank < Size; rank++)
            if (rank != Rank) Send<byte>(Array.Empty<byte>(), rank, 0, Channel.Alarm);
    }

    /// <summary>Moves on to fresh tags, so that a late alarm or message cannot reach the next piece of work.</summary>
    public void NextRound() => round = (round + 1) % Rounds;

    /// <summary>Collective. Throws away everything in flight, while <paramref name="agree"/> talks on fresh tags.</summary>
    public T Recover<T>(Func<T> agree)
    {
        int abandoned = round;
        abandonedRound = abandoned;
        NextRound();
        foreach (var request in pending)
            if (request.Handle != 0 && !request.IsSend) transport.Cancel(request.Handle);
        for (int slot = 0; slot < pending.Count; slot++)
            if (pending[slot].Handle != 0) Wait(new Request(slot));

        T agreed = agree();
        Discard(abandoned);
        abandonedRound = null;
        NextRound();
        return agreed;
    }

    private static int Tag(int round, int context, Channel channel) => (round * Contexts + context) * Channels + (int)channel;

    [LibraryImport("libc", EntryPoint = "usleep")]
    private static partial int Sleep(uint microseconds);

    private Request Track(Pending request)
    {
        if (!freeSlots.TryPop(out int slot))
        {
            slot = pending.Count;
            pending.Add(default);
        }

        pending[slot] = request;
        return new Request(slot);
    }

    private void Discard(int abandoned)
    {
        for (int tag = Tag(abandoned, 0, 0); tag < Tag(abandoned + 1, 0, 0); tag++)
        {
            while (transport.Probe(tag, out int source, out int bytes))
            {
                fixed (byte* scrap = new byte[bytes])
                {
                    nint request = transport.StartReceive(scrap, bytes, source, tag);
                    while (!transport.Test(request)) Thread.Yield();
                }
            }
        }
    }

    private readonly record struct Pending(nint Handle, MemoryHandle Pin, bool IsSend);
}

/// <summary>Another rank has failed. Only <see cref="Communicator.Together"/> may catch this.</summary>
internal sealed class PeerFailedException() : Exception("Another rank failed.");
