using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>Up to <see cref="Lanes.Count"/> consecutive cells of one shape and label. Spare lanes repeat the last cell.</summary>
/// <param name="Index">Its place among the mesh's batches.</param>
internal readonly unsafe record struct Batch(int Index, int First, int Count, CellShape Shape, int Label)
{
    public static Batch[] Cover(Mesh mesh)
    {
        var batches = new List<Batch>();
        for (int first = 0, end = 0; first < mesh.CellCount; first = end)
        {
            while (end < mesh.CellCount && end - first < Lanes.Count && mesh.Shapes[end] == mesh.Shapes[first] && mesh.CellLabels[end] == mesh.CellLabels[first]) end++;
            batches.Add(new Batch(batches.Count, first, end - first, mesh.Shapes[first], mesh.CellLabels[first]));
        }

        return [.. batches];
    }

    /// <summary>Reads entries of an array that has <paramref name="stride"/> numbers for each cell.</summary>
    public void Gather(double[] values, int stride, Span<Lanes> entries)
    {
        fixed (double* cells = values.AsSpan(First * stride, Count * stride), numbers = Lanes.Numbers(entries))
        {
            for (int i = 0; i < entries.Length; i++)
            {
                double* source = cells + i, target = numbers + i * Lanes.Count, end = target + Count;
                for (; target < end; source += stride) *target++ = *source;
            }

            FillSpareLanes(numbers, entries.Length);
        }
    }

    /// <summary>
    /// Reads through an array of indices that has <paramref name="stride"/> for each cell. Each index names
    /// <paramref name="width"/> values in a row; all the first ones come first in <paramref name="entries"/>.
    /// </summary>
    public void Gather(double[] values, int[] indices, int stride, Span<Lanes> entries, int width = 1)
    {
        fixed (int* cells = indices.AsSpan(First * stride, Count * stride))
        fixed (double* source = values, numbers = Lanes.Numbers(entries))
        {
            nint count = entries.Length / width, apart = count * Lanes.Count;
            for (int i = 0; i < count; i++)
            {
                double* target = numbers + i * Lanes.Count, end = target + Count;
                int* index = cells + i;
                if (width == 1)
                {
                    for (; target < end; index += stride) *target++ = source[*index];
                    continue;
                }

                for (; target < end; index += stride, target++)
                {
                    double* value = source + (nint)(*index) * width;
                    target[0] = value[0];
                    target[apart] = value[1];
                    if (width > 2) target[2 * apart] = value[2];
                }
            }

            FillSpareLanes(numbers, entries.Length);
        }
    }

    public void Scatter(Span<Lanes> entries, double[] values, int stride)
    {
        fixed (double* cells = values.AsSpan(First * stride, Count * stride), numbers = Lanes.Numbers(entries))
        {
            for (int i = 0; i < entries.Length; i++)
            {
                double* target = cells + i, source = numbers + i * Lanes.Count, end = source + Count;
                for (; source < end; target += stride) *target = *source++;
            }
        }
    }

    public void ScatterAdd(Span<Lanes> entries, double[] values, int[] indices, int stride)
    {
        fixed (int* cells = indices.AsSpan(First * stride, Count * stride))
        fixed (double* target = values, numbers = Lanes.Numbers(entries))
        {
            for (int i = 0; i < entries.Length; i++)
            {
                double* source = numbers + i * Lanes.Count, end = source + Count;
                for (int* index = cells + i; source < end; index += stride) target[*index] += *source++;
            }
        }
    }

    private void FillSpareLanes(double* numbers, int entries)
    {
        for (int lane = Count; lane < Lanes.Count; lane++)
            for (int i = 0; i < entries; i++) numbers[i * Lanes.Count + lane] = numbers[i * Lanes.Count + Count - 1];
    }
}
