using SplitLsq.Memory;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>Chooses the coarse rows: the first pass of Ruge and Stüben on each rank, mended along the ranks' borders.</summary>
internal static class Coarsening
{
    private const double LowestThreshold = 0.3;
    private const double HighestThreshold = 0.7;
    private const double DominantRowSum = 0.9;
    private const byte Undecided = 0;
    private const byte Fine = 1;
    private const byte Coarse = 2;

    /// <summary>For each row, the value that an entry must lie below for the row to depend strongly on that column.</summary>
    public static double[] StrengthCuts(SparseRows rows, int count)
    {
        var cuts = new double[count];
        for (int row = 0; row < count; row++)
        {
            double lowest = 0, highest = 0, second = 0, sum = 0;
            foreach (double value in rows.ValuesOf(row))
            {
                lowest = double.MinNative(lowest, value);
                second = double.MaxNative(second, double.MinNative(highest, value));
                highest = double.MaxNative(highest, value);
                sum += value;
            }

            // On flat bricks, a negative entry is only as real as it exceeds the positive ones that cancel it.
            cuts[row] = sum > DominantRowSum * highest ? double.NegativeInfinity : Math.Clamp(-1.1 * second, HighestThreshold * lowest, LowestThreshold * lowest);
        }

        return cuts;
    }

    /// <summary>Collective. Says for each owned row whether it is coarse.</summary>
    public static bool[] Split(DistributedMatrix matrix, double[] cuts)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        var states = new byte[matrix.Map.Local];
        FirstPass(matrix, cuts, states);
        matrix.Map.Spread(states);

        // What is left influences no row here. It is fine if it can reach a coarse row in two steps, or needs none.
        var isCoarse = new bool[matrix.Owned];
        for (int row = 0; row < isCoarse.Length; row++)
        {
            if (states[row] == Undecided)
            {
                bool depends = false, served = false;
                for (int at = starts[row]; at < starts[row + 1]; at++)
                {
                    if (values[at] >= cuts[row]) continue;
                    int other = columns[at];
                    depends = true;
                    served |= states[other] == Coarse || (states[other] == Fine && other < isCoarse.Length);
                }

                if (depends && !served) states[row] = Coarse;
            }

            isCoarse[row] = states[row] == Coarse;
        }

        return isCoarse;
    }

    // The matrix is symmetric, so an entry below the cut of its column means that the column's row depends on this one.
    private static void FirstPass(DistributedMatrix matrix, double[] cuts, byte[] states)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        int owned = matrix.Owned, longest = 0;
        for (int row = 0; row < owned; row++) longest = Math.Max(longest, starts[row + 1] - starts[row]);
        using var queue = new BucketQueue(owned, 2 * longest);
        for (int row = 0; row < owned; row++)
        {
            int influence = 0;
            for (int at = starts[row]; at < starts[row + 1]; at++) influence += columns[at] < owned && values[at] < cuts[columns[at]] ? 1 : 0;
            queue.Insert(row, influence);
        }

        while (queue.TakeHighest() is int chosen and >= 0)
        {
            states[chosen] = Coarse;
            for (int at = starts[chosen]; at < starts[chosen + 1]; at++)
            {
                int other = columns[at];
                if (other >= owned || states[other] != Undecided || values[at] >= cuts[other]) continue;
                states[other] = Fine;
                queue.Remove(other);
                Reweigh(other, +1);
            }

            Reweigh(chosen, -1);
        }

        void Reweigh(int row, int change)
        {
            double cut = cuts[row];
            for (int at = starts[row], end = starts[row + 1]; at < end; at++)
                if (values[at] < cut && columns[at] < owned && states[columns[at]] == Undecided) queue.Change(columns[at], change);
        }
    }

    /// <summary>Rows by weight, first in first out among equals, as rings that each pass through a head node.</summary>
    private sealed class BucketQueue : IDisposable
    {
        private readonly Node[] nodes;
        private readonly int heads;
        private readonly int heaviest;
        private int top;

        public BucketQueue(int rows, int heaviest)
        {
            (nodes, heads, this.heaviest) = (Pages.Allocate<Node>(rows + heaviest + 1, clear: false), rows, heaviest);
            for (int head = rows; head < nodes.Length; head++) nodes[head].Next = nodes[head].Previous = head;
        }

        public void Dispose() => Pages.Release(nodes);

        public void Insert(int row, int weight)
        {
            weight = Math.Min(Math.Max(weight, 0), heaviest);
            int head = heads + weight, last = nodes[head].Previous;
            nodes[row] = new Node { Next = head, Previous = last, Weight = weight };
            nodes[last].Next = nodes[head].Previous = row;
            top = Math.Max(top, weight);
        }

        public void Remove(int row)
        {
            var node = nodes[row];
            nodes[node.Previous].Next = node.Next;
            nodes[node.Next].Previous = node.Previous;
        }

        public void Change(int row, int change)
        {
            Remove(row);
            Insert(row, nodes[row].Weight + change);
        }

        /// <summary>Returns -1 once only rows of no weight are left.</summary>
        public int TakeHighest()
        {
            while (top > 0 && nodes[heads + top].Next == heads + top) top--;
            if (top == 0) return -1;
            int row = nodes[heads + top].Next;
            Remove(row);
            return row;
        }

        private struct Node
        {
            public int Next;
            public int Previous;
            public int Weight;
        }
    }
}
