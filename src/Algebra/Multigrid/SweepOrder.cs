namespace SplitLsq.Algebra.Multigrid;

/// <summary>
/// Slices whose blocks are of one size and not coupled to each other. Each lane holds a block, whose rows lie in
/// <paramref name="Size"/> slices in a row.
/// </summary>
/// <param name="FirstInverse">Where the inverses of its blocks start, in vectors.</param>
internal readonly record struct Stage(int FirstSlice, int EndSlice, int Size, int FirstInverse)
{
    /// <summary>The entries in a lower triangle.</summary>
    public int PerInverse => Size * (Size + 1) / 2;

    public int EndInverse => FirstInverse + (EndSlice - FirstSlice) / Size * PerInverse;
}

/// <summary>
/// An order in which Gauss–Seidel can relax a whole slice with one instruction. Blocks are coloured within windows small
/// enough to stay in cache, with the coarse rows of each window first.
/// </summary>
internal sealed class SweepOrder
{
    private const int WindowPerEntry = 1024;
    private const int IndexBits = 15;
    private const int LengthBits = 30;
    private const int SizeBits = 2;

    private readonly List<Stage> stages = [];

    /// <param name="blocks">They are used up.</param>
    /// <param name="isCoarse">For each owned row, or empty if none is.</param>
    public SweepOrder(DistributedMatrix matrix, RowBlocks blocks, bool[] isCoarse)
    {
        int size = (int)Math.Clamp(WindowPerEntry * (long)matrix.Rows.Starts[matrix.Owned] / Math.Max(matrix.Owned, 1), 1, 1 << IndexBits);
        var window = new Window(matrix.Rows, blocks, isCoarse, Math.Min(size, blocks.Count));
        var slots = new int[matrix.Map.Local];
        for (int first = 0, count; first < blocks.Count; first += count)
        {
            count = Math.Min(size, (first < blocks.OnBorder ? blocks.OnBorder : blocks.Count) - first);
            Place(window.Sort(first, count), first, blocks, slots);
            if (first < blocks.OnBorder) (BorderStages, BorderSlices) = (stages.Count, Last.EndSlice);
        }

        blocks.Release();
        (Stages, Rows) = ([.. stages], new RowOrder(matrix.Map, slots, Last.EndSlice * Simd.Width));
    }

    public RowOrder Rows { get; }

    public Stage[] Stages { get; }

    /// <summary>So many of the first stages hold all rows that need ghosts, and all that are ghosts elsewhere.</summary>
    public int BorderStages { get; }

    public int BorderSlices { get; }

    private Stage Last => stages.Count == 0 ? new Stage(0, 0, 1, 0) : stages[^1];

    private void Place(ReadOnlySpan<long> keys, int first, RowBlocks blocks, int[] slots)
    {
        for (int count; !keys.IsEmpty; keys = keys[count..])
        {
            int firstSlice = Last.EndSlice, size = 0;
            for (count = 0; count < keys.Length && (keys[count] ^ keys[0]) >> (LengthBits + IndexBits) == 0; count++)
            {
                var rows = blocks[first + (int)(keys[count] & ((1 << IndexBits) - 1))];
                size = rows.Length;
                for (int i = 0; i < size; i++) slots[rows[i]] = (firstSlice + count / Simd.Width * size + i) * Simd.Width + count % Simd.Width;
            }

            stages.Add(new Stage(firstSlice, firstSlice + RowOrder.WholeSlices(count) / Simd.Width * size, size, Last.EndInverse));
        }
    }

    private sealed class Window(SparseRows matrix, RowBlocks blocks, bool[] isCoarse, int capacity)
    {
        private const int DigitBits = 8;

        private readonly int[] colours = new int[capacity];
        private readonly int[] takenBy = new int[2 * capacity + 2];
        private long[] keys = new long[capacity], sorted = new long[capacity];

        /// <summary>A key for each block, in order: its colour, its size, its rows' lengths and its place in the window.</summary>
        public ReadOnlySpan<long> Sort(int first, int count)
        {
            for (int i = 0; i < count; i++) colours[i] = Colour(first, i);
            for (int i = 0; i < count; i++)
                keys[i] = (((long)colours[i] << SizeBits | (uint)(blocks[first + i].Length - 1)) << LengthBits | Lengths(first, count, i)) << IndexBits | (uint)i;
            for (int shift = IndexBits; shift < 64; shift += DigitBits) SortByDigit(count, shift);
            return keys.AsSpan(0, count);
        }

        // The native build's own sort calls a comparer, and takes several times as long.
        private void SortByDigit(int count, int shift)
        {
            Span<int> starts = stackalloc int[1 << DigitBits];
            starts.Clear();
            foreach (long key in keys.AsSpan(0, count)) starts[(byte)(key >> shift)]++;
            if (starts.Contains(count)) return;
            for (int digit = 0, start = 0; digit < starts.Length; digit++) (starts[digit], start) = (start, start + starts[digit]);
            foreach (long key in keys.AsSpan(0, count)) sorted[starts[(byte)(key >> shift)]++] = key;
            (keys, sorted) = (sorted, keys);
        }

        private int Colour(int first, int index)
        {
            int[] blockOf = blocks.BlockOf;
            var rows = blocks[first + index];
            int stamp = first + index + 1;
            foreach (int row in rows)
            {
                foreach (int column in matrix.ColumnsOf(row))
                    if ((uint)(blockOf[column] - first) < (uint)index) takenBy[colours[blockOf[column] - first]] = stamp;
            }

            int colour = isCoarse.Length == 0 || isCoarse[rows[0]] ? 0 : capacity;
            while (takenBy[colour] == stamp) colour++;
            return colour;
        }

        // Rows of like length on both sides of the diagonal waste the least padding, so each block's rows are sorted too.
        private long Lengths(int first, int count, int index)
        {
            int[] blockOf = blocks.BlockOf;
            var rows = blocks[first + index];
            int bits = LengthBits / 2 / rows.Length, most = (1 << bits) - 1;
            Span<(int Key, int Row)> sorted = stackalloc (int, int)[RowBlocks.Largest];
            for (int i = 0; i < rows.Length; i++)
            {
                int earlier = 0, outside = 0, place = i;
                foreach (int column in matrix.ColumnsOf(rows[i]))
                {
                    int other = blockOf[column] - first;
                    earlier += (uint)other < (uint)count ? (colours[other] < colours[index] ? 1 : 0) : other >>> 31;
                    outside += other != index ? 1 : 0;
                }

                int key = Math.Min(earlier, most) << bits | Math.Min(outside - earlier, most);
                for (; place > 0 && sorted[place - 1].Key < key; place--) sorted[place] = sorted[place - 1];
                sorted[place] = (key, rows[i]);
            }

            long lengths = 0;
            for (int i = 0; i < rows.Length; i++) (lengths, rows[i]) = (lengths << (2 * bits) | (uint)sorted[i].Key, sorted[i].Row);
            return lengths;
        }
    }
}
