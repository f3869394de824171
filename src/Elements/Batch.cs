using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SplitLsq.Algebra;
using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>Up to <see cref="Lanes.Count"/> consecutive cells of one shape and label. Spare lanes repeat the last cell.</summary>
/// <param name="IsCurved">All its cells are curved; otherwise none is.</param>
/// <param name="Index">Its place among the mesh's batches.</param>
internal readonly unsafe record struct Batch(int Index, int First, int Count, CellShape Shape, int Label, bool IsCurved)
{
    public static Batch[] Cover(Mesh mesh)
    {
        bool AreAlike(int a, int b) =>
            mesh.Shapes[a] == mesh.Shapes[b] && mesh.CellLabels[a] == mesh.CellLabels[b] && mesh.IsCurved(a) == mesh.IsCurved(b);

        var batches = new List<Batch>();
        for (int first = 0, end = 0; first < mesh.CellCount; first = end)
        {
            while (end < mesh.CellCount && end - first < Lanes.Count && AreAlike(first, end)) end++;
            batches.Add(new Batch(batches.Count, first, end - first, mesh.Shapes[first], mesh.CellLabels[first], mesh.IsCurved(first)));
        }

        return [.. batches];
    }

    /// <summary>Reads entries of an array that has <paramref name="stride"/> numbers for each cell.</summary>
    public void Gather(double[] values, int stride, Span<Lanes> entries)
    {
        nint count = Count, step = stride, apart = Lanes.Count;
        fixed (double* cells = values.AsSpan(First * stride, Count * stride), numbers = Lanes.Numbers(entries))
        {
            for (nint i = 0; i < entries.Length; i++)
            {
                double* source = cells + i, target = numbers + i * apart, end = target + count;
                for (; target + 4 <= end; target += 4, source += 4 * step) Vector256.Create(source[0], source[step], source[2 * step], source[3 * step]).Store(target);
                for (; target < end; source += step) *target++ = *source;
            }

            if (count < apart) FillSpareLanes(numbers, entries.Length);
        }
    }

    /// <summary>
    /// Reads through an array of indices that has <paramref name="stride"/> for each cell. Each index names
    /// <paramref name="width"/> values in a row; all the first ones come first in <paramref name="entries"/>.
    /// </summary>
    public void Gather(double[] values, int[] indices, int stride, Span<Lanes> entries, int width = 1)
    {
        nint count = entries.Length / width, apart = count * Lanes.Count, step = stride;
        fixed (int* cells = indices.AsSpan(First * stride, Count * stride))
        fixed (double* source = values, numbers = Lanes.Numbers(entries))
        {
            for (nint i = 0; i < count; i++)
            {
                double* target = numbers + i * Lanes.Count, end = target + Count;
                int* index = cells + i;
                FetchAhead(cells, i, source + (nint)(*index) * width);
                for (; target + 4 <= end; target += 4, index += 4 * step)
                {
                    double* a = source + (nint)index[0] * width, b = source + (nint)index[step] * width, c = source + (nint)index[2 * step] * width, d = source + (nint)index[3 * step] * width;
                    Vector256.Create(a[0], b[0], c[0], d[0]).Store(target);
                    if (width > 1) Vector256.Create(a[1], b[1], c[1], d[1]).Store(target + apart);
                    if (width > 2) Vector256.Create(a[2], b[2], c[2], d[2]).Store(target + 2 * apart);
                }

                for (; target < end; target++, index += step)
                    for (int part = 0; part < width; part++) target[part * apart] = source[(nint)(*index) * width + part];
            }

            if (Count < Lanes.Count) FillSpareLanes(numbers, entries.Length);
        }
    }

    public void Scatter(Span<Lanes> entries, double[] values, int stride)
    {
        nint step = stride;
        fixed (double* cells = values.AsSpan(First * stride, Count * stride), numbers = Lanes.Numbers(entries))
        {
            for (nint i = 0; i < entries.Length; i++)
            {
                double* target = cells + i, source = numbers + i * Lanes.Count, end = source + Count;
                Simd.Prefetch(cells + i * Lanes.Count, Simd.Ahead);
                Simd.Prefetch(cells + i * Lanes.Count, Simd.Ahead + Simd.CacheLine);
                for (; source + 4 <= end; source += 4, target += 4 * step) (target[0], target[step], target[2 * step], target[3 * step]) = (source[0], source[1], source[2], source[3]);
                for (; source < end; target += step) *target = *source++;
            }
        }
    }

    public void ScatterAdd(Span<Lanes> entries, double[] values, int[] indices, int stride)
    {
        nint step = stride;
        fixed (int* cells = indices.AsSpan(First * stride, Count * stride))
        fixed (double* target = values, numbers = Lanes.Numbers(entries))
        {
            for (nint i = 0; i < entries.Length; i++)
            {
                double* source = numbers + i * Lanes.Count, end = source + Count;
                int* index = cells + i;
                FetchAhead(cells, i, target + *index);
                for (; source + 4 <= end; source += 4, index += 4 * step)
                {
                    target[(uint)index[0]] += source[0];
                    target[(uint)index[step]] += source[1];
                    target[(uint)index[2 * step]] += source[2];
                    target[(uint)index[3 * step]] += source[3];
                }

                for (; source < end; index += step) target[*index] += *source++;
            }
        }
    }

    // Nodes are numbered as the cells first use them, so those of later batches lie a little further on.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchAhead(int* indices, nint entry, double* node)
    {
        Simd.Prefetch(indices + entry * Lanes.Count, Simd.Ahead);
        Simd.Prefetch(node, Simd.Ahead + entry * Simd.CacheLine);
    }

    private void FillSpareLanes(double* numbers, int entries)
    {
        for (int lane = Count; lane < Lanes.Count; lane++)
            for (int i = 0; i < entries; i++) numbers[i * Lanes.Count + lane] = numbers[i * Lanes.Count + Count - 1];
    }
}
