using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// A symmetric matrix whose rows belong to the owners of an <see cref="IndexMap"/>. A rank may add to the rows of its
/// ghosts too; <see cref="SumGhostRows()"/> hands those sums to their owners.
/// </summary>
internal sealed class DistributedMatrix
{
    private readonly Exchanger<double> toOwners;

    /// <summary>Collective. Takes over a rank's contributions, one row for each local index, and makes room for those of other ranks.</summary>
    public DistributedMatrix(IndexMap map, SparseRows local)
    {
        var ranks = map.Ranks;
        var entries = ranks.Outbox<Position>();
        var sent = ranks.Outbox<int>();
        var counts = new int[ranks.Size];
        for (int row = map.Owned; row < map.Local; row++) counts[map.OwnerOf(map.GlobalIndex(row))] += local.ColumnsOf(row).Length;
        for (int rank = 0; rank < ranks.Size; rank++) entries[rank].Capacity = sent[rank].Capacity = counts[rank];
        for (int row = map.Owned; row < map.Local; row++)
        {
            int owner = map.OwnerOf(map.GlobalIndex(row));
            for (int at = local.Starts[row]; at < local.Starts[row + 1]; at++)
            {
                entries[owner].Add(new Position(map.GlobalIndex(row), map.GlobalIndex(local.Columns[at])));
                sent[owner].Add(at);
            }
        }

        var collector = new GhostCollector(map);
        var received = Array.ConvertAll(
            ranks.Exchange(entries),
            list => Array.ConvertAll(list, entry => (entry.Row - map.First) << 32 | (uint)collector.LocalIndex(entry.Column)));
        Map = collector.Finish();

        int before = local.Entries;
        Rows = Widen(local, Collectives.Concatenate(received));
        int shift = Rows.Entries - before;
        var sends = new List<Route>();
        var receives = new List<Route>();
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            if (sent[rank].Count > 0) sends.Add(new Route(rank, Array.ConvertAll(sent[rank].ToArray(), at => at + shift)));
            if (received[rank].Length > 0) receives.Add(new Route(rank, Array.ConvertAll(received[rank], entry => Rows.Find((int)(entry >> 32), (int)entry))));
        }

        toOwners = new Exchanger<double>(new ExchangePlan(ranks, [.. sends], [.. receives]));
    }

    private DistributedMatrix(IndexMap map, SparseRows rows, Exchanger<double> toOwners) => (Map, Rows, this.toOwners) = (map, rows, toOwners);

    /// <summary>Has the ghosts of the map that the matrix was made with, and then any others that its columns need.</summary>
    public IndexMap Map { get; }

    /// <summary>The owned rows, and after them this rank's contributions to rows of its ghosts.</summary>
    public SparseRows Rows { get; }

    public int Owned => Map.Owned;

    /// <summary>Collective.</summary>
    public void SumGhostRows() => SumGhostRows(Rows.Values);

    /// <summary>Collective. The same for other values on this pattern.</summary>
    public void SumGhostRows(double[] values) => toOwners.Run(values, values, add: true);

    /// <summary>Another matrix on the same map, which is summed already.</summary>
    public DistributedMatrix WithOwnedRows(SparseRows rows) => OfOwnedRows(Map, rows);

    /// <summary>A matrix that is summed already.</summary>
    public static DistributedMatrix OfOwnedRows(IndexMap map, SparseRows rows) => new(map, rows, new Exchanger<double>(new ExchangePlan(map.Ranks, [], [])));

    /// <summary>Collective. Copies the rows of a map's ghosts from their owners, with columns made local by <paramref name="collector"/>.</summary>
    public static SparseRows FetchGhostRows(IndexMap rowMap, SparseRows rows, IndexMap columnMap, GhostCollector collector)
    {
        (var ranks, var plan) = (rowMap.Ranks, rowMap.ToGhosts);
        int[][] lengths = [.. Enumerable.Repeat<int[]>([], ranks.Size)];
        Entry[][] entries = [.. Enumerable.Repeat<Entry[]>([], ranks.Size)];
        foreach (var route in plan.Sends)
        {
            lengths[route.Rank] = Array.ConvertAll(route.Indices, row => rows.ColumnsOf(row).Length);
            (var outgoing, int filled) = (entries[route.Rank] = new Entry[lengths[route.Rank].Sum()], 0);
            foreach (int row in route.Indices)
                for (int at = rows.Starts[row]; at < rows.Starts[row + 1]; at++) outgoing[filled++] = new Entry(columnMap.GlobalIndex(rows.Columns[at]), rows.Values[at]);
        }

        (lengths, entries) = (ranks.Exchange(lengths), ranks.Exchange(entries));
        var read = new (int Rows, int Entries)[ranks.Size];
        var ghostRows = new SparseRowsBuilder(rowMap.Ghosts.Length, entries.Sum(list => list.Length));
        foreach (long ghost in rowMap.Ghosts)
        {
            int owner = rowMap.OwnerOf(ghost), length = lengths[owner][read[owner].Rows++];
            foreach (var entry in entries[owner].AsSpan(read[owner].Entries, length)) ghostRows.Add(collector.LocalIndex(entry.Column), entry.Value);
            read[owner].Entries += length;
            ghostRows.EndRow();
        }

        return ghostRows.Finish();
    }

    // Appends the entries (row << 32 | column) that are missing, working from the back so that nothing is copied twice.
    private static SparseRows Widen(SparseRows rows, long[] wanted)
    {
        Array.Sort(wanted);
        var missing = new List<long>();
        for (int i = 0; i < wanted.Length; i++)
            if ((i == 0 || wanted[i] != wanted[i - 1]) && !rows.ColumnsOf((int)(wanted[i] >> 32)).Contains((int)wanted[i])) missing.Add(wanted[i]);
        if (missing.Count == 0) return rows;

        (int[] starts, int[] columns, double[] values) = rows;
        int end = rows.Entries;
        if (values.Length < end + missing.Count)
        {
            Array.Resize(ref columns, end + missing.Count);
            Array.Resize(ref values, end + missing.Count);
        }

        for (int i = missing.Count - 1, lastStart = starts.Length - 1; i >= 0; i--)
        {
            int row = (int)(missing[i] >> 32);
            int gap = lastStart > row ? starts[row + 1] : end;
            Array.Copy(columns, gap, columns, gap + i + 1, end - gap);
            Array.Copy(values, gap, values, gap + i + 1, end - gap);
            (columns[gap + i], values[gap + i], end) = ((int)missing[i], 0, gap);
            for (; lastStart > row; lastStart--) starts[lastStart] += i + 1;
        }

        return new SparseRows(starts, columns, values);
    }

    private readonly record struct Position(long Row, long Column);

    private readonly record struct Entry(long Column, double Value);
}
