using SplitLsq.Algebra;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>Plans the point-to-point moves between two partitions of one mesh.</summary>
internal static class CellMatch
{
    /// <summary>Collective. Sends each cell of one partition to where it is in the other. A rank may hold cells of both, or of neither.</summary>
    public static ExchangePlan Cells(Communicator world, long cellCount, long[] sourceIds, long[] targetIds)
    {
        // Each rank keeps the register for one run of cell numbers.
        long perRank = cellCount / world.Size + 1;
        Listing[][] Register(long[] ids)
        {
            var listings = world.Outbox<Listing>();
            for (int cell = 0; cell < ids.Length; cell++) listings[ids[cell] / perRank].Add(new Listing((int)(ids[cell] % perRank), cell));
            return world.AllToAll(listings);
        }

        var register = new RemoteIndex[perRank];
        var sources = Register(sourceIds);
        for (int rank = 0; rank < world.Size; rank++)
            foreach (var listing in sources[rank]) register[listing.Entry] = new RemoteIndex(rank, listing.Cell);
        var answers = world.AllToAll(
            Array.ConvertAll(Register(targetIds), listings => Array.ConvertAll(listings, listing => register[listing.Entry])));

        List<int>[] remote = world.Outbox<int>(), local = world.Outbox<int>();
        var read = new int[world.Size];
        for (int cell = 0; cell < targetIds.Length; cell++)
        {
            long home = targetIds[cell] / perRank;
            var source = answers[home][read[home]++];
            remote[source.Rank].Add(source.Index);
            local[source.Rank].Add(cell);
        }

        return ExchangePlan.Pull(world, remote, local);
    }

    /// <summary>Collective. From a plan for cells, one that sends each node once. A rank passes null for a side that it is not on.</summary>
    public static ExchangePlan Nodes(ExchangePlan cells, CellUnknowns? source, CellUnknowns? target)
    {
        int stride = (source ?? target)!.Stride;
        var sourceNodes = new int[target?.Indices.Length ?? 0];
        new Exchanger<int>(cells, Activity.Transfer, stride).Run(source?.Indices, sourceNodes);

        List<int>[] remote = cells.Ranks.Outbox<int>(), local = cells.Ranks.Outbox<int>();
        var served = new bool[target?.Map.Local ?? 0];
        foreach (var route in cells.Receives)
        {
            foreach (int cell in route.Indices)
            {
                for (int at = cell * stride; at < (cell + 1) * stride; at++)
                {
                    int node = target!.Indices[at];
                    if (node < 0 || served[node]) continue;
                    served[node] = true;
                    remote[route.Rank].Add(sourceNodes[at]);
                    local[route.Rank].Add(node);
                }
            }
        }

        return ExchangePlan.Pull(cells.Ranks, remote, local);
    }

    private readonly record struct Listing(int Entry, int Cell);
}
