using System.Runtime.InteropServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Cholesky;

internal enum FrontKind
{
    /// <summary>Eliminates a separator of this rank's interior.</summary>
    Interior,

    /// <summary>Eliminates nothing; it adds this rank's entries between outer rows.</summary>
    Outer,

    /// <summary>Stands for what another rank leaves.</summary>
    Remote,

    /// <summary>Eliminates rows between ranks.</summary>
    Merge,
}

/// <summary>One dense matrix of the multifrontal method. It sums what the last <paramref name="Children"/> unclaimed fronts left.</summary>
/// <param name="Start">With <paramref name="Size"/>, its run in <see cref="FrontTree.Rows"/>: first its pivots, then its border.</param>
/// <param name="Rank">The rank that a remote front comes from.</param>
internal readonly record struct Front(FrontKind Kind, int Start, int Size, int Pivots, int Children, int Rank = -1);

/// <summary>
/// The pattern of a distributed Cholesky factor, as this rank's fronts in the order of elimination. A row's position is its
/// place in that order: the interior first, and then every outer row that the rank ever sees.
/// </summary>
internal sealed class FrontTree
{
    private readonly SparseRows matrix;
    private readonly List<int> rows = [];
    private readonly List<Front> fronts = [];
    private readonly int[] lastFront;
    private int numbered;

    /// <summary>Collective.</summary>
    public FrontTree(DistributedMatrix matrix, Place[] places)
    {
        this.matrix = matrix.Rows;
        Ranks = new RankTree(matrix);
        var isOuter = new bool[matrix.Map.Local];
        for (int index = 0; index < isOuter.Length; index++) isOuter[index] = index >= matrix.Owned || Ranks.Stages[index] > 0;
        var root = Dissection.Of(matrix.Rows, places, isOuter);

        Interior = isOuter.AsSpan().Count(false);
        (PositionOf, RowAt, lastFront) = (new int[isOuter.Length], new int[Interior], new int[Positions]);
        Number(root);
        for (int i = 0; i < Ranks.OuterIndices.Length; i++) PositionOf[Ranks.OuterIndices[i]] = Position(Ranks.OwnKeys[i]);
        rows.Capacity = 4 * Positions;
        AddInterior(root);
        AddOuter(FrontKind.Outer, Ranks.OwnKeys, 0, 1);
        foreach (var merge in Ranks.Merges)
        {
            AddOuter(FrontKind.Remote, merge.TheirKeys, 0, 0, merge.Rank);
            AddOuter(FrontKind.Merge, merge.Keys, merge.Pivots, 2);
        }

        Pages.Release(lastFront);
    }

    public RankTree Ranks { get; }

    public int Interior { get; }

    public int Positions => Interior + Ranks.AllKeys.Length;

    /// <summary>For each local index that this rank touches.</summary>
    public int[] PositionOf { get; }

    /// <summary>For each interior position.</summary>
    public int[] RowAt { get; }

    public ReadOnlySpan<Front> Fronts => CollectionsMarshal.AsSpan(fronts);

    /// <summary>Each front's positions, in rising order.</summary>
    public ReadOnlySpan<int> Rows => CollectionsMarshal.AsSpan(rows);

    public ReadOnlySpan<int> BorderOf(in Front front) => Rows.Slice(front.Start + front.Pivots, front.Size - front.Pivots);

    private int Position(long key) => Interior + Array.BinarySearch(Ranks.AllKeys, key);

    private void Number(Separator separator)
    {
        foreach (var child in separator.Children) Number(child);
        foreach (int row in separator.Rows) RowAt[PositionOf[row] = numbered++] = row;
    }

    private Front AddInterior(Separator separator)
    {
        Span<Front> children = stackalloc Front[separator.Children.Length];
        for (int i = 0; i < children.Length; i++) children[i] = AddInterior(separator.Children[i]);

        int start = rows.Count, stamp = fronts.Count + 1, first = separator.Rows.Length > 0 ? PositionOf[separator.Rows[0]] : 0;
        foreach (int row in separator.Rows) Include(PositionOf[row]);
        foreach (int row in separator.Rows)
        {
            foreach (int column in matrix.ColumnsOf(row))
                if (PositionOf[column] > first) Include(PositionOf[column]);
        }

        foreach (var child in children)
            for (int at = child.Start + child.Pivots; at < child.Start + child.Size; at++) Include(rows[at]);
        CollectionsMarshal.AsSpan(rows)[(start + separator.Rows.Length)..].Sort();
        fronts.Add(new Front(FrontKind.Interior, start, rows.Count - start, separator.Rows.Length, children.Length));
        return fronts[^1];

        void Include(int position)
        {
            if (lastFront[position] != stamp) rows.Add(position);
            lastFront[position] = stamp;
        }
    }

    private void AddOuter(FrontKind kind, long[] keys, int pivots, int children, int rank = -1)
    {
        fronts.Add(new Front(kind, rows.Count, keys.Length, pivots, children, rank));
        foreach (long key in keys) rows.Add(Position(key));
    }
}
