using SplitLsq.Parallel;

namespace SplitLsq.Reports.Drawing;

/// <summary>
/// Simplifies as Rossignac and Borrel do: one point represents each occupied bin of a grid. It is chosen first on each rank, and then
/// among the ranks. The representatives are in the order of their bins, which does not depend on the partition.
/// </summary>
internal sealed class VertexClustering(BinGrid grid, Communicator ranks)
{
    private const int SpotBits = 48;

    private readonly Dictionary<long, int> indexOfBin = [];

    // The lowest key in a bin represents it.
    private readonly List<long> keys = [];
    private int[] representatives = [];

    /// <summary>This rank's best point in each of its bins.</summary>
    public List<int> Candidates { get; } = [];

    /// <summary>On rank 0, after <see cref="Reduce"/>: the occupied bins, in ascending order.</summary>
    public long[] Bins { get; private set; } = [];

    /// <summary>On rank 0, after <see cref="Reduce"/>: where the representatives are.</summary>
    public long[] Spots { get; private set; } = [];

    /// <summary>The highest priority (0 to 3) is preferred, and then the spot nearest the middle of the bin.</summary>
    public void Add(int point, long spot, int priority = 0)
    {
        long bin = grid.BinOf(spot);
        long key = ((long)(((3 - priority) << 12) | grid.OffCentre(spot)) << SpotBits) | spot;
        if (!indexOfBin.TryGetValue(bin, out int index))
        {
            indexOfBin[bin] = keys.Count;
            keys.Add(key);
            Candidates.Add(point);
        }
        else if (key < keys[index])
        {
            keys[index] = key;
            Candidates[index] = point;
        }
    }

    /// <summary>Collective.</summary>
    public void Reduce()
    {
        long[] all = ranks.GatherJoined(keys.ToArray());
        indexOfBin.Clear();
        for (int i = 0; i < all.Length; i++)
        {
            long bin = grid.BinOf(all[i]);
            if (!indexOfBin.TryAdd(bin, i) && all[i] < all[indexOfBin[bin]]) indexOfBin[bin] = i;
        }

        Bins = [.. indexOfBin.Keys];
        Array.Sort(Bins);
        representatives = Array.ConvertAll(Bins, bin => indexOfBin[bin]);
        Spots = Array.ConvertAll(representatives, chosen => all[chosen] & ((1L << SpotBits) - 1));
        for (int i = 0; i < Bins.Length; i++) indexOfBin[Bins[i]] = i;
    }

    /// <summary>On rank 0, after <see cref="Reduce"/>: the number of a bin's representative.</summary>
    public int RepresentativeOf(long bin) => indexOfBin[bin];

    /// <summary>Collective. Given so many values for each candidate, returns those of the representatives on rank 0.</summary>
    public double[] Collect(double[] values, int width)
    {
        double[] all = ranks.GatherJoined(values);
        var chosen = new double[representatives.Length * width];
        for (int i = 0; i < representatives.Length; i++)
            for (int k = 0; k < width; k++) chosen[i * width + k] = all[representatives[i] * width + k];
        return chosen;
    }
}
