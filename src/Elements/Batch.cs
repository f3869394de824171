using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>Up to <see cref="Lanes.Count"/> consecutive cells of one shape and label. Spare lanes repeat the last cell.</summary>
/// <param name="Index">Its place among the mesh's batches.</param>
internal readonly record struct Batch(int Index, int First, int Count, CellShape Shape, int Label)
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
    public void Gather(ReadOnlySpan<double> values, int stride, Span<Lanes> entries)
    {
        var numbers = Lanes.Numbers(entries);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var cell = values.Slice((First + Math.Min(lane, Count - 1)) * stride, entries.Length);
            for (int i = 0; i < cell.Length; i++) numbers[i * Lanes.Count + lane] = cell[i];
        }
    }

    /// <summary>Reads the values that an array of indices, with <paramref name="stride"/> for each cell, points to.</summary>
    public void Gather(ReadOnlySpan<double> values, int[] indices, int stride, Span<Lanes> entries, int spacing = 1)
    {
        var numbers = Lanes.Numbers(entries);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var cell = indices.AsSpan((First + Math.Min(lane, Count - 1)) * stride, entries.Length);
            for (int i = 0; i < cell.Length; i++) numbers[i * Lanes.Count + lane] = values[cell[i] * spacing];
        }
    }

    public void Scatter(Span<Lanes> entries, Span<double> values, int stride)
    {
        var numbers = Lanes.Numbers(entries);
        for (int lane = 0; lane < Count; lane++)
        {
            var cell = values.Slice((First + lane) * stride, entries.Length);
            for (int i = 0; i < cell.Length; i++) cell[i] = numbers[i * Lanes.Count + lane];
        }
    }

    public void ScatterAdd(Span<Lanes> entries, double[] values, int[] indices, int stride)
    {
        var numbers = Lanes.Numbers(entries);
        for (int lane = 0; lane < Count; lane++)
        {
            var cell = indices.AsSpan((First + lane) * stride, entries.Length);
            for (int i = 0; i < cell.Length; i++) values[cell[i]] += numbers[i * Lanes.Count + lane];
        }
    }
}
