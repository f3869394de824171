using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>A level too small to be worth sharing out: every rank solves all of it, for one global reduction per cycle.</summary>
internal sealed class ReplicatedLevel : Preconditioner
{
    private readonly IndexMap map;
    private readonly DistributedMatrix whole;
    private readonly Preconditioner serial;

    public ReplicatedLevel(DistributedMatrix matrix, double scale, bool refreshable)
        : base(RowOrder.Natural(matrix.Map))
    {
        map = matrix.Map;
        var rows = matrix.Rows;
        int[] starts = [0, .. map.Ranks.AllGather([.. Enumerable.Range(0, map.Owned).Select(row => rows.ColumnsOf(row).Length)])];
        for (int row = 1; row < starts.Length; row++) starts[row] += starts[row - 1];
        int[] columns = map.Ranks.AllGather(Array.ConvertAll(rows.Columns[..rows.Starts[map.Owned]], column => (int)map.GlobalIndex(column)));
        whole = new DistributedMatrix(new IndexMap(Communicator.Alone(), (int)map.Global), new SparseRows(starts, columns, GatherValues(matrix)));
        serial = Hierarchy.Build(whole, scale, refreshable);
    }

    public override void Apply()
    {
        Gather(RightHandSide, serial.RightHandSide, width: 1);
        serial.Apply();
        Pick(serial.Solution, Solution, width: 1);
    }

    public override BlockCycle ForBlocks() => new Block(this, serial.ForBlocks());

    public override void Refresh(DistributedMatrix matrix, double scale, bool refreshable)
    {
        GatherValues(matrix).CopyTo(whole.Rows.Values, 0);
        serial.Refresh(whole, scale, refreshable);
    }

    private static double[] GatherValues(DistributedMatrix matrix) => matrix.Map.Ranks.AllGather(matrix.Rows.Values[..matrix.Rows.Starts[matrix.Owned]]);

    private void Gather(Span<float> own, Span<float> all, int width)
    {
        var slots = serial.Order.SlotOf.AsSpan((int)map.First, map.Owned);
        all.Clear();
        for (int row = 0; row < slots.Length; row++) own.Slice(row * width, width).CopyTo(all[(slots[row] * width)..]);
        map.Ranks.AllReduce(all, Reduction.Sum);
    }

    private void Pick(Span<float> all, Span<float> own, int width)
    {
        var slots = serial.Order.SlotOf.AsSpan((int)map.First, map.Owned);
        for (int row = 0; row < slots.Length; row++) all.Slice(slots[row] * width, width).CopyTo(own[(row * width)..]);
    }

    private sealed class Block(ReplicatedLevel level, BlockCycle serial) : BlockCycle(level.Order)
    {
        public override void Apply()
        {
            level.Gather(RightHandSide, serial.RightHandSide, Simd.Width);
            serial.Apply();
            level.Pick(serial.Solution, Solution, Simd.Width);
        }
    }
}
