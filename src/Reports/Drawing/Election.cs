using SplitLsq.Parallel;

namespace SplitLsq.Reports.Drawing;

/// <summary>
/// Chooses one candidate to stand for each occupied bin of a grid: first on each rank, then among the ranks.
/// The winners are in the order of their bins, which does not depend on the partition.
/// </summary>
internal sealed class Election(BinGrid grid, Communicator ranks)
{
    private const int SpotBits = 48;

    private readonly Dictionary<long, int> seats = [];
    private readonly List<long> bids = [];
    private int[] winners = [];

    /// <summary>This rank's best candidate in each of its bins.</summary>
    public List<int> Nominees { get; } = [];

    /// <summary>On rank 0, after <see cref="Close"/>: the occupied bins, in ascending order.</summary>
    public long[] Bins { get; private set; } = [];

    /// <summary>On rank 0, after <see cref="Close"/>: where the winners are.</summary>
    public long[] Spots { get; private set; } = [];

    /// <summary>The highest priority (0 to 3) wins, and then the spot nearest the middle of the bin.</summary>
    public void Enter(int candidate, long spot, int priority = 0)
    {
        long bin = grid.BinOf(spot), bid = ((long)(((3 - priority) << 12) | grid.OffCentre(spot)) << SpotBits) | spot;
        if (!seats.TryGetValue(bin, out int seat))
        {
            seats[bin] = bids.Count;
            bids.Add(bid);
            Nominees.Add(candidate);
        }
        else if (bid < bids[seat])
        {
            (bids[seat], Nominees[seat]) = (bid, candidate);
        }
    }

    /// <summary>Collective.</summary>
    public void Close()
    {
        long[] all = Collectives.Concatenate(ranks.Gather(bids.ToArray()));
        seats.Clear();
        var bins = new List<long>();
        for (int i = 0; i < all.Length; i++)
        {
            long bin = grid.BinOf(all[i]);
            if (seats.TryAdd(bin, i)) bins.Add(bin);
            else if (all[i] < all[seats[bin]]) seats[bin] = i;
        }

        bins.Sort();
        (Bins, Spots, winners) = (bins.ToArray(), new long[bins.Count], new int[bins.Count]);
        for (int i = 0; i < winners.Length; i++)
        {
            winners[i] = seats[Bins[i]];
            Spots[i] = all[winners[i]] & ((1L << SpotBits) - 1);
            seats[Bins[i]] = i;
        }
    }

    /// <summary>On rank 0, after <see cref="Close"/>: the number of a bin's winner.</summary>
    public int WinnerOf(long bin) => seats[bin];

    /// <summary>Collective. Given so many values for each nominee, returns those of the winners on rank 0.</summary>
    public double[] Collect(double[] values, int width)
    {
        double[] all = Collectives.Concatenate(ranks.Gather(values));
        var chosen = new double[winners.Length * width];
        for (int i = 0; i < winners.Length; i++)
            for (int k = 0; k < width; k++) chosen[i * width + k] = all[winners[i] * width + k];
        return chosen;
    }
}
