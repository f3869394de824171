using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// Chooses the ranks that hold a coarse level. A rank's arithmetic falls as there are more of them, but its messages grow
/// with its neighbours, so a small level is quicker on a few.
/// </summary>
internal static class Gathering
{
    // A cycle's messages to one neighbour take about as long as its arithmetic on so many rows.
    private const int RowsPerNeighbour = 700;
    private const int MostNeighbours = 16;

    /// <summary>
    /// Collective. The same indices, with those of each run of ranks given to the first of the run, if that pays. Ranks that
    /// are close in number are mostly close in space too.
    /// </summary>
    public static IndexMap Owners(IndexMap spread)
    {
        int holders = HoldersFor(spread.Global);
        if (2 * holders > spread.Holders) return spread;

        // A rank belongs to the run in which the middle of its rows lies.
        long gathered = 0, run = -1;
        for (int rank = 0, leader = -1; rank < spread.Ranks.Size; rank++)
        {
            long rows = spread.FirstOf(rank + 1) - spread.FirstOf(rank);
            if (rows == 0) continue;
            long place = (spread.FirstOf(rank) + rows / 2) * holders / spread.Global;
            if (place != run) (run, leader) = (place, rank);
            if (leader == spread.Ranks.Rank) gathered += rows;
        }

        return new IndexMap(spread.Ranks, (int)gathered);
    }

    private static int HoldersFor(long rows) =>
        (int)Math.Max(1 + Math.Min(Math.Sqrt((double)rows / RowsPerNeighbour), MostNeighbours), rows / (RowsPerNeighbour * MostNeighbours));
}
