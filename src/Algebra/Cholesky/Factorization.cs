using System.Runtime.CompilerServices;
using SplitLsq.Memory;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>The numbers of the multifrontal method, in double precision: each front is summed, its pivots are eliminated, and the rest waits on a stack.</summary>
internal sealed class Factorization
{
    // The order of elimination jumps about in the matrix, so rows are fetched early.
    private const int RowsAhead = 32;

    private readonly FrontTree tree;
    private readonly DenseFront dense;
    private readonly double[] stack;
    private readonly int[] placeInFront, childRows;
    private readonly Stack<Front> waiting = new();
    private int top;

    public Factorization(FrontTree tree)
    {
        this.tree = tree;
        int largest = 0, deepest = 0;
        foreach (var front in tree.Fronts)
        {
            for (int child = 0; child < front.Children; child++) top -= RestSize(waiting.Pop());
            waiting.Push(front);
            (largest, deepest) = (Math.Max(largest, front.Size), Math.Max(deepest, top += RestSize(front)));
        }

        (dense, stack) = (new DenseFront(largest), GC.AllocateUninitializedArray<double>(deepest));
        (placeInFront, childRows) = (new int[tree.Positions], new int[largest]);
    }

    /// <summary>Collective.</summary>
    public void Run(DistributedMatrix matrix, double scale, Panels factor)
    {
        var ranks = matrix.Map.Ranks;
        waiting.Clear();
        top = 0;
        for (int index = 0; index < tree.Fronts.Length; index++)
        {
            var front = tree.Fronts[index];
            if (front.Kind == FrontKind.Remote)
            {
                using var timing = ranks.Timeline.Measure(Activity.Halo);
                ranks.Wait(ranks.Receive(stack.AsMemory(top, RestSize(front)), front.Rank, Channel.Plan));
            }
            else
            {
                Sum(front, matrix, scale);
                dense.Eliminate(front.Pivots);
                factor.Store(index, dense);
                dense.CopyRest(front.Pivots, stack.AsSpan(top));
            }

            waiting.Push(front);
            top += RestSize(front);
        }

        if (tree.Ranks.Parent < 0) return;
        using (ranks.Timeline.Measure(Activity.Halo)) ranks.Wait(ranks.Send<double>(stack.AsMemory(0, top), tree.Ranks.Parent, Channel.Plan));
    }

    public void Release()
    {
        dense.Release();
        Pages.Release(stack);
        Pages.Release(placeInFront);
    }

    private static int RestSize(in Front front) => checked((front.Size - front.Pivots) * (front.Size - front.Pivots + 1) / 2);

    private void Sum(in Front front, DistributedMatrix matrix, double scale)
    {
        var positions = tree.Rows.Slice(front.Start, front.Size);
        for (int i = 0; i < positions.Length; i++) placeInFront[positions[i]] = i;
        dense.Clear(front.Size);
        if (front.Kind == FrontKind.Interior) AddPivotRows(positions[..front.Pivots], matrix.Rows, scale);
        if (front.Kind == FrontKind.Outer) AddOuterRows(matrix, scale);
        for (int child = 0; child < front.Children; child++)
        {
            var done = waiting.Pop();
            var border = tree.BorderOf(done);
            for (int i = 0; i < border.Length; i++) childRows[i] = placeInFront[border[i]];
            top -= RestSize(done);
            dense.Add(stack.AsSpan(top), childRows.AsSpan(0, border.Length));
        }
    }

    // The entries towards earlier rows are in those rows' fronts. A branch on that would be mispredicted, so they go to column −1.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void AddPivotRows(ReadOnlySpan<int> pivots, SparseRows matrix, double scale)
    {
        int last = tree.Interior - 1;
        fixed (int* starts = matrix.Starts, columns = matrix.Columns, positionOf = tree.PositionOf, rowAt = tree.RowAt, places = placeInFront)
        fixed (double* values = matrix.Values)
        {
            for (int i = 0; i < pivots.Length; i++)
            {
                int pivot = pivots[i], later = rowAt[Math.Min(pivot + 2 * RowsAhead, last)], soon = starts[rowAt[Math.Min(pivot + RowsAhead, last)]];
                Simd.Prefetch(starts + later, 0);
                Simd.Prefetch(positionOf + later, 0);
                Simd.Prefetch(columns + soon, 0);
                Simd.Prefetch(values + soon, 0);
                Simd.Prefetch(values + soon, Simd.CacheLine);
                double* target = dense[i];
                for (int row = rowAt[pivot], at = starts[row], end = starts[row + 1]; at < end; at++)
                {
                    int position = positionOf[columns[at]], isEarlier = (position - pivot) >> 31;
                    target[places[position] | isEarlier] = scale * values[at];
                }
            }
        }
    }

    private unsafe void AddOuterRows(DistributedMatrix matrix, double scale)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        foreach (int row in tree.Ranks.OuterIndices)
        {
            for (int at = row < matrix.Owned ? starts[row] : 0; row < matrix.Owned && at < starts[row + 1]; at++)
            {
                int column = columns[at];
                if (column < matrix.Owned ? tree.Ranks.Stages[column] == 0 : tree.Ranks.GhostOwners[column - matrix.Owned] > matrix.Map.Ranks.Rank) continue;
                (int i, int j) = (placeInFront[tree.PositionOf[row]], placeInFront[tree.PositionOf[column]]);
                dense[Math.Min(i, j)][Math.Max(i, j)] = scale * values[at];
            }
        }
    }
}
