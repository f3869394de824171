using SplitLsq.Memory;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The owned rows, in the small blocks that Gauss–Seidel relaxes at once. Blocks on the border with other ranks come first.</summary>
internal sealed class RowBlocks
{
    public const int Largest = 4;

    private const int StrengthClasses = 64;

    private readonly int[] rows;
    private readonly int[] starts;

    /// <param name="next">Links the rows of each block in a ring.</param>
    private RowBlocks(DistributedMatrix matrix, int[] next)
    {
        (rows, starts, BlockOf) = (Pages.Allocate<int>(matrix.Owned), Pages.Allocate<int>(matrix.Owned + 1), Pages.Allocate<int>(matrix.Map.Local, clear: false));
        Array.Fill(BlockOf, int.MaxValue);
        int[] border = [.. matrix.Map.ToGhosts.Sends.SelectMany(route => route.Indices)];
        Array.Sort(border);
        foreach (int row in border) Append(row, next);
        OnBorder = Count;
        for (int row = 0; row < matrix.Owned; row++) Append(row, next);
        Pages.Release(next);
    }

    public int Count { get; private set; }

    public int OnBorder { get; }

    /// <summary>For each local index. Ghosts count as later than any block.</summary>
    public int[] BlockOf { get; }

    public Span<int> this[int block] => rows.AsSpan(starts[block]..starts[block + 1]);

    public static RowBlocks Single(DistributedMatrix matrix) => new(matrix, Unlinked(matrix.Owned));

    /// <summary>
    /// Joins rows across their strongest couplings first. The faces of a flat tetrahedron are coupled so tightly that none can
    /// move without the others.
    /// </summary>
    public static RowBlocks Strongest(DistributedMatrix matrix)
    {
        int[] next = Unlinked(matrix.Owned);
        var couplings = CouplingsByStrength(matrix);
        foreach ((int row, int other) in couplings)
        {
            int size = 1, member = next[row];
            for (; member != row && member != other; member = next[member]) size++;
            if (member == other || size == Largest) continue;
            for (member = next[other], size++; member != other; member = next[member]) size++;
            if (size <= Largest) (next[row], next[other]) = (next[other], next[row]);
        }

        Pages.Release(couplings);
        return new RowBlocks(matrix, next);
    }

    /// <summary>Gives up the blocks for good.</summary>
    public void Release()
    {
        foreach (int[] array in (ReadOnlySpan<int[]>)[rows, starts, BlockOf]) Pages.Release(array);
    }

    private static int[] Unlinked(int count) => [.. Enumerable.Range(0, count)];

    // A counting sort by |a_ij| / sqrt(a_ii a_jj), which lies below 1.
    private static Coupling[] CouplingsByStrength(DistributedMatrix matrix)
    {
        (int[] starts, int[] columns, double[] values) = matrix.Rows;
        int owned = matrix.Owned;
        double[] weights = Pages.Allocate<double>(owned);
        for (int row = 0; row < owned; row++) weights[row] = 1 / Math.Sqrt(values[matrix.Rows.Find(row, row)]);

        // Entries that are not wanted go to a class of their own, as a branch on that could not be predicted.
        byte[] classes = Pages.Allocate<byte>(starts[owned], clear: false);
        var places = new int[StrengthClasses + 2];
        for (int row = 0; row < owned; row++)
        {
            for (int at = starts[row]; at < starts[row + 1]; at++)
            {
                int other = Math.Min(columns[at], row);
                int strength = (int)Math.Min((uint)(StrengthClasses * Math.Abs(values[at]) * weights[row] * weights[other]), StrengthClasses - 1);
                places[1 + (classes[at] = (byte)(StrengthClasses - (other < row ? 1 : 0) * (strength + 1)))]++;
            }
        }

        for (int i = 1; i < places.Length; i++) places[i] += places[i - 1];
        var couplings = Pages.Allocate<Coupling>(places[StrengthClasses], clear: false);
        for (int row = 0; row < owned; row++)
        {
            for (int at = starts[row]; at < starts[row + 1]; at++)
                if (classes[at] < StrengthClasses) couplings[places[classes[at]]++] = new Coupling(row, columns[at]);
        }

        Pages.Release(weights);
        Pages.Release(classes);
        return couplings;
    }

    private void Append(int row, int[] next)
    {
        if (BlockOf[row] != int.MaxValue) return;
        int filled = starts[Count];
        for (int member = row; BlockOf[member] != Count; member = next[member]) (rows[filled++], BlockOf[member]) = (member, Count);
        starts[++Count] = filled;
    }

    private readonly record struct Coupling(int Row, int Other);
}
