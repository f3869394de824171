using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Algebra;

/// <summary>
/// Sparse rows in slices of <see cref="Simd.Width"/>, stored column by column and padded with zeros to the slice's longest
/// row, so that one vector instruction serves a whole slice.
/// </summary>
internal sealed class SlicedMatrix<T>
    where T : unmanaged
{
    /// <param name="rowLengths">Their number is a multiple of <see cref="Simd.Width"/>. They are used up.</param>
    public SlicedMatrix(int[] rowLengths)
    {
        Starts = new int[rowLengths.Length / Simd.Width + 1];
        for (int slice = 0; slice < Slices; slice++)
        {
            int longest = 0;
            foreach (int length in rowLengths.AsSpan(slice * Simd.Width, Simd.Width)) longest = Math.Max(longest, length);
            Starts[slice + 1] = checked(Starts[slice] + longest * Simd.Width);
        }

        Pages.Release(rowLengths);
        Columns = Pages.Allocate<int>(Starts[^1]);
        Values = Pages.Allocate<T>(Starts[^1]);
    }

    public int[] Starts { get; }

    public int[] Columns { get; }

    public T[] Values { get; }

    public int Slices => Starts.Length - 1;

    /// <summary>Where a row's first entry is stored; the others follow at steps of <see cref="Simd.Width"/>.</summary>
    public int FirstOf(int row) => Starts[(uint)row / (uint)Simd.Width] + (row & (Simd.Width - 1));

    /// <summary>Stores an entry, and moves on to the place of its row's next one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(ref int place, int column, T value)
    {
        (Columns[place], Values[place]) = (column, value);
        place += Simd.Width;
    }
}
