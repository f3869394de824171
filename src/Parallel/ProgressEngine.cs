using System.Buffers;
using System.Diagnostics;
using SplitLsq.Platform;

namespace SplitLsq.Parallel;

/// <summary>Keeps apart messages that may be in flight between two ranks at once.</summary>
internal enum Channel
{
    Collective,
    Announcement,
    Payload,
    Plan,
    Alarm,
}

/// <summary>A send or receive in flight.</summary>
internal readonly record struct Request(int Slot);

/// <summary>
/// Owns this process's messages in flight. It waits by polling, which lets a waiting rank give up its core,
/// and lets a failure on any rank interrupt every wait.
/// </summary>
internal sealed unsafe class ProgressEngine(ITransport transport)
{
    private const int Channels = (int)Channel.Alarm + 1;
    private const int Contexts = 2;

    // MPI guarantees tags only up to 32767.
    private const int Rounds = 32768 / (Channels * Contexts);
    private const int BusyPolls = 16;
    private const double YieldingSeconds = 2e-3;

    // MPI counts in 32 bits, so a longer array goes as several messages.
    private const int LongestMessage = 1 << 30;

    private readonly List<Pending> pending = [];
    private readonly Stack<int> freeSlots = new();
    private int round;
    private int? abandonedRound;

    public int Rank => transport.Rank;

    public int Size => transport.Size;

    public Request Send<T>(ReadOnlyMemory<T> data, int destination, int context, Channel channel)
        where T : unmanaged => Start(data.Pin(), (long)data.Length * sizeof(T), destination, Tag(round, context, channel), isSend: true);

    public Request Receive<T>(Memory<T> data, int source, int context, Channel channel)
        where T : unmanaged => Start(data.Pin(), (long)data.Length * sizeof(T), source, Tag(round, context, channel), isSend: false);

    /// <summary>A rank whose message waits to be received, if there is one.</summary>
    public int? Probe(int context, Channel channel) =>
        transport.Probe(Tag(round, context, channel), out int source, out _) ? source : null;

    /// <summary>Waits for a request; throws <see cref="PeerFailedException"/> if another rank raises the alarm meanwhile.</summary>
    public void Wait(Request request)
    {
        if (pending[request.Slot].Earlier is { } earlier) Wait(earlier);
        Complete(request.Slot);
    }

    /// <summary>Moves on to fresh tags, so that a late message cannot reach the next piece of work.</summary>
    public void NextRound() => round = (round + 1) % Rounds;

    /// <summary>
    /// Collective, for a rank that has failed or has heard the alarm. Interrupts the others, and throws away everything in flight
    /// while <paramref name="agree"/> talks on fresh tags.
    /// </summary>
    public T Recover<T>(Func<T> agree)
    {
        foreach (var request in pending)
            if (request.Handle != 0 && !request.IsSend) transport.Cancel(request.Handle);

        // Each rank passes the alarm on to a few, since bad input makes all of them fail at once.
        for (int distance = 1; distance < Size; distance *= 2)
        {
            Send<byte>(Array.Empty<byte>(), (Rank + distance) % Size, 0, Channel.Alarm);
            Receive<byte>(Array.Empty<byte>(), (Rank - distance + Size) % Size, 0, Channel.Alarm);
        }

        int abandoned = round;
        abandonedRound = abandoned;
        NextRound();
        for (int slot = 0; slot < pending.Count; slot++)
            if (pending[slot].Handle != 0) Complete(slot);

        T agreed = agree();
        Discard(abandoned);
        abandonedRound = null;
        NextRound();
        return agreed;
    }

    private static int Tag(int round, int context, Channel channel) => (round * Contexts + context) * Channels + (int)channel;

    // The last message of an array holds its pin, and each leads to the one before.
    private Request Start(MemoryHandle pin, long bytes, int partner, int tag, bool isSend)
    {
        Request? earlier = null;
        for (byte* next = (byte*)pin.Pointer; ; next += LongestMessage, bytes -= LongestMessage)
        {
            int length = (int)Math.Min(bytes, LongestMessage);
            nint handle = isSend ? transport.StartSend(next, length, partner, tag) : transport.StartReceive(next, length, partner, tag);
            if (length == bytes) return Track(new Pending(handle, pin, isSend, earlier));
            earlier = Track(new Pending(handle, default, isSend, earlier));
        }
    }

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

    private void Complete(int slot)
    {
        long started = Stopwatch.GetTimestamp();
        for (int polls = 0; !transport.Test(pending[slot].Handle); polls++)
        {
            if (polls < BusyPolls) continue;
            if (abandonedRound is int abandoned) Discard(abandoned);
            else if (Probe(0, Channel.Alarm) is not null) throw new PeerFailedException();

            if (Stopwatch.GetElapsedTime(started).TotalSeconds < YieldingSeconds) Thread.Yield();
            else Host.Current.Nap();
        }

        pending[slot].Pin.Dispose();
        pending[slot] = default;
        freeSlots.Push(slot);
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

    private readonly record struct Pending(nint Handle, MemoryHandle Pin, bool IsSend, Request? Earlier);
}

/// <summary>Another rank has failed. Only <see cref="Communicator.Together"/> may catch this.</summary>
internal sealed class PeerFailedException() : Exception("Another rank failed.");
