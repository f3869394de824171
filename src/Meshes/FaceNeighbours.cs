namespace SplitLsq.Meshes;

/// <summary>
/// Pairs the faces of a mesh's cells, in time linear in its size. A side is one face of one cell, numbered
/// <c>cell * SidesPerCell + face</c>.
/// </summary>
internal sealed class FaceNeighbours
{
    public const int None = -1;

    public FaceNeighbours(Mesh mesh)
    {
        SidesPerCell = mesh.Stride == 8 ? 6 : mesh.Stride;
        Across = new int[mesh.CellCount * SidesPerCell];

        // Until it is paired, Across holds the side's lowest vertex, by which the sides are put in buckets.
        Array.Fill(Across, None);
        var starts = new int[mesh.VertexCount + 2];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var vertices = mesh.VerticesOf(cell);
            int[][] faces = mesh.Reference(cell).Faces;
            for (int face = 0; face < faces.Length; face++)
            {
                int lowest = int.MaxValue;
                foreach (int corner in faces[face]) lowest = Math.Min(lowest, vertices[corner]);
                Across[cell * SidesPerCell + face] = lowest;
                starts[lowest + 2]++;
            }
        }

        for (int vertex = 2; vertex < starts.Length; vertex++) starts[vertex] += starts[vertex - 1];
        var sides = new int[starts[^1]];
        for (int side = 0; side < Across.Length; side++)
            if (Across[side] != None) sides[starts[Across[side] + 1]++] = side;

        Array.Fill(Across, None);
        long[] keys = [];
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            var bucket = sides.AsSpan(starts[vertex]..starts[vertex + 1]);
            if (keys.Length < bucket.Length) keys = new long[2 * bucket.Length];
            Pair(mesh, vertex, bucket, keys.AsSpan(0, bucket.Length));
        }
    }

    public int SidesPerCell { get; }

    /// <summary>For each side, the neighbouring cell's side of the same face, or <see cref="None"/>.</summary>
    public int[] Across { get; }

    /// <summary>A side of a face that more than two cells share, or <see cref="None"/> in a sound mesh.</summary>
    public int Overused { get; private set; } = None;

    private void Pair(Mesh mesh, int lowest, Span<int> bucket, Span<long> keys)
    {
        for (int i = 0; i < bucket.Length; i++) keys[i] = KeyOf(mesh, bucket[i], lowest);
        keys.Sort(bucket);
        for (int i = 1; i < bucket.Length; i++)
        {
            if (keys[i] != keys[i - 1]) continue;
            if (Across[bucket[i - 1]] != None) Overused = bucket[i];
            else (Across[bucket[i]], Across[bucket[i - 1]]) = (bucket[i - 1], bucket[i]);
        }
    }

    // Three vertices fix a face, so the two highest tell apart the faces that share a lowest one.
    private long KeyOf(Mesh mesh, int side, int lowest)
    {
        (int cell, int face) = Math.DivRem(side, SidesPerCell);
        int highest = lowest, second = lowest;
        foreach (int corner in mesh.Reference(cell).Faces[face])
        {
            int vertex = mesh.CellVertices[cell * mesh.Stride + corner];
            second = Math.Max(second, Math.Min(highest, vertex));
            highest = Math.Max(highest, vertex);
        }

        return ((long)highest << 32) | (uint)second;
    }
}
