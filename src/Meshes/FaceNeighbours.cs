using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Memory;

namespace SplitLsq.Meshes;

/// <summary>
/// Pairs the faces of a mesh's cells, in time linear in its size. A side is one face of one cell, numbered
/// <c>cell * SidesPerCell + face</c>.
/// </summary>
internal sealed class FaceNeighbours
{
    public const int None = -1;

    private const ulong Scrambler = 0x9E3779B97F4A7C15;

    public FaceNeighbours(Mesh mesh)
    {
        SidesPerCell = mesh.Stride switch { 8 => 6, 6 => 5, _ => mesh.Stride };
        Across = Pages.Allocate<int>(mesh.CellCount * SidesPerCell, clear: false);

        // The sides are put in buckets by their lowest vertex. Each takes its key along, as a file's cells come in no useful order.
        var starts = new int[mesh.VertexCount + 2];
        for (int cell = 0; cell < mesh.CellCount; cell++)
            foreach (int[] face in mesh.Reference(cell).Faces) starts[2 + Extremes(mesh, cell, face).Lowest]++;
        int fullest = starts.Max();
        for (int vertex = 2; vertex < starts.Length; vertex++) starts[vertex] += starts[vertex - 1];

        var sides = Pages.Allocate<KeyedSide>(starts[^1], clear: false);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            int side = cell * SidesPerCell;
            foreach (int[] face in mesh.Reference(cell).Faces)
            {
                (int lowest, int second, int highest) = Extremes(mesh, cell, face);
                sides[starts[lowest + 1]++] = new KeyedSide(second, highest, side++);
            }
        }

        Array.Fill(Across, None);
        var table = new int[TableLength(fullest)];
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
            Pair(sides.AsSpan(starts[vertex]..starts[vertex + 1]), table.AsSpan(0, TableLength(starts[vertex + 1] - starts[vertex])));
        Pages.Release(sides);
    }

    public int SidesPerCell { get; }

    /// <summary>For each side, the neighbouring cell's side of the same face, or <see cref="None"/>.</summary>
    public int[] Across { get; }

    /// <summary>A side of a face that more than two cells share, or <see cref="None"/> in a sound mesh.</summary>
    public int Overused { get; private set; } = None;

    private static int TableLength(int sides) => (int)BitOperations.RoundUpToPowerOf2(2 * (uint)sides);

    // Three vertices fix a face.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Lowest, int SecondHighest, int Highest) Extremes(Mesh mesh, int cell, int[] face)
    {
        int lowest = int.MaxValue, second = 0, highest = 0;
        foreach (int corner in face)
        {
            int vertex = mesh.CellVertices[cell * mesh.Stride + corner];
            (lowest, second, highest) = (Lesser(lowest, vertex), Greater(second, Lesser(highest, vertex)), Greater(highest, vertex));
        }

        return (lowest, second, highest);
    }

    // Inside a loop, Math.Min and Math.Max become branches, which vertex numbers make unpredictable.
    private static int Lesser(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    private static int Greater(int a, int b) => a + b - Lesser(a, b);

    private void Pair(Span<KeyedSide> bucket, Span<int> table)
    {
        table.Fill(None);
        for (int i = 0; i < bucket.Length; i++)
        {
            (int second, int highest, int side) = bucket[i];
            int place = (int)(((ulong)second * Scrambler + (ulong)highest) * Scrambler >> 32) & (table.Length - 1);
            while (table[place] != None && (bucket[table[place]].SecondHighest != second || bucket[table[place]].Highest != highest)) place = (place + 1) & (table.Length - 1);
            if (table[place] == None) table[place] = i;
            else if (bucket[table[place]].Side is int first and >= 0) (Across[side], Across[first], bucket[table[place]].Side) = (first, side, None);
            else Overused = side;
        }
    }

    private record struct KeyedSide(int SecondHighest, int Highest, int Side);
}
