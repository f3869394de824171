using System.Runtime.CompilerServices;

namespace SplitLsq.Elements;

/// <summary>Small symmetric matrices, one in each lane, stored as their lower triangles by rows.</summary>
internal static class Symmetric
{
    public static int Size(int rows) => rows * (rows + 1) / 2;

    public static int At(int row, int column) => row >= column ? Size(row) + column : Size(column) + row;

    /// <summary>The row and the column of each stored entry.</summary>
    public static (int Row, int Column)[] Entries(int rows)
    {
        var entries = new (int, int)[Size(rows)];
        for (int row = 0; row < rows; row++)
            for (int column = 0; column <= row; column++) entries[At(row, column)] = (row, column);
        return entries;
    }

    /// <summary>Inverts in place by Gauss–Jordan sweeps. Returns false unless the matrix is positive definite in every lane.</summary>
    /// <param name="scratch">One entry for each row.</param>
    public static bool Invert(Span<Lanes> matrix, Span<Lanes> scratch)
    {
        bool definite = true;
        for (int pivot = 0; pivot < scratch.Length; pivot++)
        {
            for (int row = 0; row < scratch.Length; row++) scratch[row] = matrix[At(row, pivot)];
            definite &= scratch[pivot].AllPositive;
            var inverse = new Lanes(1) / scratch[pivot];
            for (int row = 0; row < scratch.Length; row++)
            {
                if (row == pivot) continue;
                var factor = scratch[row] * inverse;
                var entries = matrix.Slice(Size(row), row + 1);
                for (int column = 0; column < entries.Length; column++) entries[column] -= factor * scratch[column];
                matrix[At(row, pivot)] = factor;
            }

            matrix[At(pivot, pivot)] = -inverse;
        }

        foreach (ref var entry in matrix[..Size(scratch.Length)]) entry = -entry;
        return definite;
    }

    /// <summary>y = A x, for as many rows and columns of A as y and x are long.</summary>
    public static void Multiply(ReadOnlySpan<Lanes> matrix, ReadOnlySpan<Lanes> x, Span<Lanes> y)
    {
        for (int row = 0; row < y.Length; row++)
        {
            Lanes sum = default;
            for (int column = 0; column < x.Length; column++) sum = Lanes.MultiplyAdd(matrix[At(row, column)], x[column], sum);
            y[row] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Dot(ReadOnlySpan<Lanes> x, ReadOnlySpan<Lanes> y)
    {
        Lanes sum = default;
        for (int i = 0; i < x.Length; i++) sum = Lanes.MultiplyAdd(x[i], y[i], sum);
        return sum;
    }
}
