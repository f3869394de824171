using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// A level that <see cref="Gathering"/> has moved onto fewer ranks. The transfers from and to the finer level carry it there
/// and back, as the other ranks keep its rows as ghosts. Below this, those ghosts are left out, so these ranks get no message.
/// </summary>
internal sealed class GatheredLevel : Preconditioner
{
    private readonly DistributedMatrix held;
    private readonly Preconditioner inner;

    /// <summary>Collective.</summary>
    public GatheredLevel(DistributedMatrix matrix, double scale, bool refreshable, bool isSpent)
        : base(RowOrder.Natural(matrix.Map))
    {
        (var map, var rows, int entries) = (matrix.Map, matrix.Rows, matrix.Rows.Starts[matrix.Owned]);
        var needed = new GhostCollector(map.WithGhosts([]));
        int[] columns = Array.ConvertAll(rows.Columns[..entries], column => needed.LocalIndex(map.GlobalIndex(column)));
        held = DistributedMatrix.OfOwnedRows(needed.Finish(), new SparseRows(rows.Starts[..(map.Owned + 1)], columns, rows.Values[..entries]));
        if (isSpent) rows.Release();
        inner = Hierarchy.Build(held, scale, refreshable, isSpent: !refreshable);
    }

    public override void Apply()
    {
        Place(RightHandSide, inner.RightHandSide, width: 1);
        inner.Apply();
        Pick(inner.Solution, Solution, width: 1);
    }

    public override BlockCycle ForBlocks() => new Block(this, inner.ForBlocks());

    public override void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        Array.Copy(matrix.Rows.Values, held.Rows.Values, held.Rows.Entries);
        inner.Refresh(held, scale, refreshable);
    }

    private void Place(Span<float> rows, Span<float> slots, int width)
    {
        for (int row = 0; row < Order.Owned; row++) rows.Slice(row * width, width).CopyTo(slots[(inner.Order.SlotOf[row] * width)..]);
    }

    private void Pick(Span<float> slots, Span<float> rows, int width)
    {
        for (int row = 0; row < Order.Owned; row++) slots.Slice(inner.Order.SlotOf[row] * width, width).CopyTo(rows[(row * width)..]);
    }

    private sealed class Block(GatheredLevel level, BlockCycle inner) : BlockCycle(level.Order)
    {
        public override void Apply()
        {
            level.Place(RightHandSide, inner.RightHandSide, Simd.Width);
            inner.Apply();
            level.Pick(inner.Solution, Solution, Simd.Width);
        }
    }
}
