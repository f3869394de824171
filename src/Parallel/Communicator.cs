using System.Runtime.CompilerServices;
using System.Text;

namespace SplitLsq.Parallel;

/// <summary>Why a rank gave up: an exit code and a message for the user.</summary>
internal sealed record Failure(int Code, string Message);

/// <summary>A run of consecutive ranks that work together. <see cref="Collectives"/> builds on its messages.</summary>
internal sealed class Communicator
{
    private readonly Mailroom? mailroom;
    private readonly int context;
    private readonly int first;

    public Communicator(Mailroom mailroom)
        : this(mailroom, 0, 0, mailroom.Rank, mailroom.Size, new Timeline())
    {
    }

    private Communicator(Mailroom? mailroom, int context, int first, int rank, int size, Timeline timeline)
    {
        (this.mailroom, this.context, this.first) = (mailroom, context, first);
        (Rank, Size, Timeline) = (rank, size, timeline);
    }

    public int Rank { get; }

    public int Size { get; }

    public bool IsRoot => Rank == 0;

    /// <summary>Where this process's time goes; shared with its subgroups.</summary>
    public Timeline Timeline { get; }

    private Mailroom Mail => mailroom ?? throw new InvalidOperationException("A lone process has no rank to talk to.");

    /// <summary>One process on its own, which never calls MPI.</summary>
    public static Communicator Alone() => new(null, 0, 0, 0, 1, new Timeline());

    /// <summary>The ranks from <paramref name="start"/> on, or null on a rank outside them.</summary>
    public Communicator? Subgroup(int start, int count) =>
        Rank >= start && Rank < start + count ? new Communicator(mailroom, 1, first + start, Rank - start, count, Timeline) : null;

    public Request Send<T>(ReadOnlyMemory<T> data, int destination, Channel channel)
        where T : unmanaged
    {
        Timeline.CountMessage((long)data.Length * Unsafe.SizeOf<T>());
        return Mail.Send(data, first + destination, context, channel);
    }

    public Request Receive<T>(Memory<T> data, int source, Channel channel)
        where T : unmanaged => Mail.Receive(data, source == ITransport.AnySource ? source : first + source, context, channel);

    public void Wait(Request request) => Mail.Wait(request);

    /// <summary>
    /// Collective over the world; calls do not nest. Runs <paramref name="work"/>, and returns null if it ended well on
    /// every rank. If it throws on any, the others are interrupted at their next wait, and all ranks return the failure
    /// of the lowest rank that had one.
    /// </summary>
    public Failure? Together(Action work, Func<Exception, Failure> describe)
    {
        Failure? own = null;
        try
        {
            work();
            this.Barrier();
            mailroom?.NextRound();
            return null;
        }
        catch (PeerFailedException)
        {
        }
        catch (Exception exception)
        {
            own = describe(exception);
            mailroom?.RaiseAlarm();
        }

        return mailroom is null ? own : mailroom.Recover(() => Agree(own));
    }

    private Failure Agree(Failure? own)
    {
        int speaker = (int)this.Min(own is null ? Size : Rank);
        int code = this.Broadcast([own?.Code ?? 0], speaker)[0];
        return new Failure(code, Encoding.UTF8.GetString(this.Broadcast(Encoding.UTF8.GetBytes(own?.Message ?? ""), speaker)));
    }
}
