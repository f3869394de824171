using System.Runtime.CompilerServices;
using System.Text;

namespace SplitLsq.Parallel;

/// <summary>Why a rank gave up: an exit code and a message for the user.</summary>
internal sealed record Failure(int Code, string Message);

/// <summary>A run of consecutive ranks that work together. <see cref="Collectives"/> builds on its messages.</summary>
internal sealed class Communicator
{
    private readonly ProgressEngine? engine;
    private readonly int context;
    private readonly int first;

    public Communicator(ProgressEngine engine)
        : this(engine, 0, 0, engine.Rank, engine.Size, new Timeline(engine.Size))
    {
    }

    private Communicator(ProgressEngine? engine, int context, int first, int rank, int size, Timeline timeline)
    {
        this.engine = engine;
        this.context = context;
        this.first = first;
        Rank = rank;
        Size = size;
        Timeline = timeline;
    }

    public int Rank { get; }

    public int Size { get; }

    public bool IsRoot => Rank == 0;

    /// <summary>Where this process's time goes; shared with its subgroups.</summary>
    public Timeline Timeline { get; }

    private ProgressEngine Engine => engine ?? throw new InvalidOperationException("A lone process has no rank to talk to.");

    /// <summary>One process on its own, which never calls MPI.</summary>
    public static Communicator Alone() => new(null, 0, 0, 0, 1, new Timeline(1));

    /// <summary>The ranks from <paramref name="start"/> on, or null on a rank outside them.</summary>
    public Communicator? Subgroup(int start, int count) =>
        Rank >= start && Rank < start + count ? new Communicator(engine, 1, first + start, Rank - start, count, Timeline) : null;

    public Request Send<T>(ReadOnlyMemory<T> data, int destination, Channel channel)
        where T : unmanaged
    {
        Timeline.CountMessage((long)data.Length * Unsafe.SizeOf<T>());
        return Engine.Send(data, first + destination, context, channel);
    }

    public Request Receive<T>(Memory<T> data, int source, Channel channel)
        where T : unmanaged => Engine.Receive(data, first + source, context, channel);

    /// <summary>A rank whose message on this channel waits to be received, if there is one.</summary>
    public int? Probe(Channel channel) => Engine.Probe(context, channel) - first;

    public void Wait(Request request) => Engine.Wait(request);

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
            engine?.NextRound();
            return null;
        }
        catch (PeerFailedException)
        {
        }
        catch (Exception exception)
        {
            own = describe(exception);
        }

        return engine is null ? own : engine.Recover(() => Agree(own));
    }

    private Failure Agree(Failure? own)
    {
        int speaker = (int)this.Min(own is null ? Size : Rank);
        int code = this.Broadcast([own?.Code ?? 0], speaker)[0];
        return new Failure(code, Encoding.UTF8.GetString(this.Broadcast(Encoding.UTF8.GetBytes(own?.Message ?? ""), speaker)));
    }
}
