using System.Numerics;

namespace SplitLsq.Parallel;

/// <summary>
/// Carries out an <see cref="ExchangePlan"/> again and again without allocating. An exchange has a begin and an end, with
/// room for work between. Partners must begin their exchanges in the same order.
/// </summary>
/// <param name="width">The numbers in each entry.</param>
internal sealed class Exchanger<T>(ExchangePlan plan, Activity activity = Activity.Halo, int width = 1)
    where T : unmanaged, INumber<T>
{
    private readonly T[][] outgoing = Array.ConvertAll(plan.Sends, route => new T[route.Indices.Length * width]);
    private readonly T[][] incoming = Array.ConvertAll(plan.Receives, route => new T[route.Rank == plan.Ranks.Rank ? 0 : route.Indices.Length * width]);
    private readonly Request[] requests = new Request[plan.Sends.Length + plan.Receives.Length];
    private T[] toSelf = [];
    private int inFlight;

    /// <summary>The same exchange, for entries of so many numbers.</summary>
    public Exchanger<T> Widened(int numbers) => new(plan, activity, numbers);

    public void Begin(ReadOnlySpan<T> source)
    {
        if (requests.Length == 0) return;
        var ranks = plan.Ranks;
        using var timing = ranks.Timeline.Measure(activity);
        for (int i = 0; i < incoming.Length; i++)
            if (plan.Receives[i].Rank != ranks.Rank) requests[inFlight++] = ranks.Receive<T>(incoming[i], plan.Receives[i].Rank, Channel.Plan);

        for (int i = 0; i < outgoing.Length; i++)
        {
            Pack(source, plan.Sends[i].Indices, outgoing[i]);
            if (plan.Sends[i].Rank == ranks.Rank) toSelf = outgoing[i];
            else requests[inFlight++] = ranks.Send<T>(outgoing[i], plan.Sends[i].Rank, Channel.Plan);
        }
    }

    /// <summary>Ends the exchange, overwriting entries of <paramref name="target"/> or adding to them.</summary>
    public void End(Span<T> target, bool add = false)
    {
        if (requests.Length == 0) return;
        using var timing = plan.Ranks.Timeline.Measure(activity);
        while (inFlight > 0) plan.Ranks.Wait(requests[--inFlight]);
        for (int i = 0; i < incoming.Length; i++)
            Unpack(plan.Receives[i].Rank == plan.Ranks.Rank ? toSelf : incoming[i], plan.Receives[i].Indices, target, add);
    }

    public void Run(ReadOnlySpan<T> source, Span<T> target, bool add = false)
    {
        Begin(source);
        End(target, add);
    }

    private void Pack(ReadOnlySpan<T> source, int[] indices, T[] buffer)
    {
        if (width == 1) for (int i = 0; i < indices.Length; i++) buffer[i] = source[indices[i]];
        else for (int i = 0; i < indices.Length; i++) source.Slice(indices[i] * width, width).CopyTo(buffer.AsSpan(i * width));
    }

    private void Unpack(T[] buffer, int[] indices, Span<T> target, bool add)
    {
        if (width == 1 && !add)
        {
            for (int i = 0; i < indices.Length; i++) target[indices[i]] = buffer[i];
            return;
        }

        int unpacked = 0;
        foreach (int index in indices)
            for (int at = index * width, end = at + width; at < end; at++) target[at] = add ? target[at] + buffer[unpacked++] : buffer[unpacked++];
    }
}
