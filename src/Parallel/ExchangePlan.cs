namespace SplitLsq.Parallel;

/// <summary>The entries of a local array that go to, or come from, one rank.</summary>
internal sealed record Route(int Rank, int[] Indices);

/// <summary>Which entries of one distributed array become which entries of another. A rank may be its own partner.</summary>
internal sealed record ExchangePlan(Communicator Ranks, Route[] Sends, Route[] Receives)
{
    public ExchangePlan Reversed => new(Ranks, Receives, Sends);

    /// <summary>Collective. Each rank says which entries it wants of each other rank, and where it will put them.</summary>
    public static ExchangePlan Pull(Communicator ranks, List<int>[] remote, List<int>[] local) =>
        new(ranks, Routes(ranks.Exchange(remote)), Routes(Array.ConvertAll(local, list => list.ToArray())));

    /// <summary>Collective. Each rank says which of its entries go to each other rank, and where they land there.</summary>
    public static ExchangePlan Push(Communicator ranks, List<int>[] local, List<int>[] remote) => Pull(ranks, remote, local).Reversed;

    /// <summary>The same plan, for an array whose entry i has moved to <c>place[i]</c>.</summary>
    public ExchangePlan Renumbered(int[] place)
    {
        Route Move(Route route) => route with { Indices = Array.ConvertAll(route.Indices, index => place[index]) };
        return new ExchangePlan(Ranks, Array.ConvertAll(Sends, Move), Array.ConvertAll(Receives, Move));
    }

    private static Route[] Routes(int[][] indices)
    {
        var routes = new List<Route>();
        for (int rank = 0; rank < indices.Length; rank++)
            if (indices[rank].Length > 0) routes.Add(new Route(rank, indices[rank]));
        return [.. routes];
    }
}
