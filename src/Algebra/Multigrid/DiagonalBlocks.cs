using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra.Multigrid;

/// <summary>The blocks on a matrix's diagonal, and then their inverses: lower triangles by rows, with a block in each lane.</summary>
internal sealed unsafe class DiagonalBlocks
{
    // Of a diagonal entry. Below this, a pivot is mostly the round-off of single precision.
    private const double SmallestPivot = 1e-4;

    private readonly Stage[] stages;
    private readonly Group[] groupOfSlice;

    public DiagonalBlocks(SweepOrder order)
    {
        stages = order.Stages;
        Entries = Pages.Allocate<float>(stages.Length == 0 ? 0 : stages[^1].EndInverse * Simd.Width);
        groupOfSlice = new Group[order.Rows.OwnedSlots / Simd.Width];
        foreach (var stage in stages)
        {
            for (int slice = stage.FirstSlice, at = stage.FirstInverse; slice < stage.EndSlice; slice += stage.Size, at += stage.PerInverse)
                groupOfSlice.AsSpan(slice, stage.Size).Fill(new Group(slice * Simd.Width, (slice + stage.Size) * Simd.Width, at * Simd.Width));
        }
    }

    public float[] Entries { get; }

    /// <summary>Among these slots, a row is coupled only to those of its own block.</summary>
    public Group Around(int slot) => groupOfSlice[(uint)slot / (uint)Simd.Width];

    public void Clear() => Array.Clear(Entries);

    /// <param name="other">In the same block as <paramref name="slot"/>, and not after it.</param>
    public void Add(Group group, int slot, int other, double value)
    {
        (int row, int lane) = Math.DivRem(slot - group.FirstSlot, Simd.Width);
        Entries[group.FirstEntry + At(row, row - (slot - other) / Simd.Width) * Simd.Width + lane] += (float)value;
    }

    /// <summary>Follows the last <see cref="Add"/>.</summary>
    public void Invert()
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(Entries.AsSpan());
        foreach (var stage in stages)
            for (int at = stage.FirstInverse, end = stage.EndInverse; at < end; at += stage.PerInverse) Invert(vectors.Slice(at, stage.PerInverse), stage.Size);
    }

    /// <summary>x = M x, for the blocks of one group.</summary>
    /// <param name="ahead">The bytes to fetch ahead in <see cref="Entries"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(Vector<float>* m, Vector<float>* x, nint size, nint ahead)
    {
        Simd.Prefetch(m, ahead);
        Vector<float> a = x[0], first = m[0] * a;
        if (size > 1)
        {
            Simd.Prefetch(m + 2, ahead);
            Vector<float> b = x[1], second = m[1] * a + m[2] * b;
            first += m[1] * b;
            if (size > 2)
            {
                Simd.Prefetch(m + 4, ahead);
                Vector<float> c = x[2], third = m[3] * a + m[4] * b + m[5] * c;
                (first, second) = (first + m[3] * c, second + m[4] * c);
                if (size > 3)
                {
                    Simd.Prefetch(m + 6, ahead);
                    Simd.Prefetch(m + 8, ahead);
                    var d = x[3];
                    (first, second, third) = (first + m[6] * d, second + m[7] * d, third + m[8] * d);
                    x[3] = m[6] * a + m[7] * b + m[8] * c + m[9] * d;
                }

                x[2] = third;
            }

            x[1] = second;
        }

        x[0] = first;
    }

    private static int At(int row, int column) => row >= column ? row * (row + 1) / 2 + column : column * (column + 1) / 2 + row;

    // Gauss–Jordan elimination, which keeps the symmetry and leaves minus the inverse. An unused lane stays zero.
    private static void Invert(Span<Vector<float>> block, int size)
    {
        Span<Vector<float>> floors = stackalloc Vector<float>[RowBlocks.Largest], column = stackalloc Vector<float>[RowBlocks.Largest];
        for (int i = 0; i < size; i++) floors[i] = (float)SmallestPivot * block[At(i, i)];
        for (int k = 0; k < size; k++)
        {
            var pivot = Vector.Max(block[At(k, k)], floors[k]);
            var reciprocal = Vector.ConditionalSelect(Vector.GreaterThan(pivot, Vector<float>.Zero), Vector<float>.One / pivot, Vector<float>.Zero);
            for (int i = 0; i < size; i++) column[i] = block[At(i, k)];
            for (int i = 0; i < size; i++)
                for (int j = 0; j <= i; j++) block[At(i, j)] -= column[i] * reciprocal * column[j];
            for (int i = 0; i < size; i++) block[At(i, k)] = i == k ? -reciprocal : column[i] * reciprocal;
        }

        foreach (ref var entry in block) entry = -entry;
    }

    /// <summary>The slots of as many blocks as there are lanes, and where their entries start.</summary>
    public readonly record struct Group(int FirstSlot, int EndSlot, int FirstEntry);
}
