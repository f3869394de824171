using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>Some cells of a mesh, which remember their numbers, and those of their vertices, in the whole.</summary>
internal sealed record MeshPiece(Mesh Mesh, long[] CellIds, long[] VertexIds)
{
    public static MeshPiece Whole(Mesh mesh) => new(mesh, Count(mesh.CellCount), Count(mesh.VertexCount));

    public static MeshPiece Receive(Communicator ranks, int source)
    {
        int[] sizes = ranks.ReceiveArray<int>(source);
        var mesh = new Mesh
        {
            Dimension = sizes[0],
            Stride = sizes[1],
            Coordinates = ranks.ReceiveArray<double>(source),
            Shapes = ranks.ReceiveArray<CellShape>(source),
            CellVertices = ranks.ReceiveArray<int>(source),
            CellLabels = ranks.ReceiveArray<int>(source),
            MarkedFaces = ranks.ReceiveArray<MarkedFace>(source),
            Bends = DealBends(ranks.ReceiveArray<int>(source), ranks.ReceiveArray<Triple>(source)),
        };
        return new MeshPiece(mesh, ranks.ReceiveArray<long>(source), ranks.ReceiveArray<long>(source));
    }

    /// <summary>Undoes <see cref="AllBends"/>, given how many each cell has.</summary>
    public static Triple[]?[]? DealBends(int[] counts, Triple[] all)
    {
        int end = 0;
        return all.Length == 0 ? null : Array.ConvertAll(counts, count => count == 0 ? null : all[end..(end += count)]);
    }

    public Triple[] AllBends() => [.. (Mesh.Bends ?? []).SelectMany(bends => bends ?? [])];

    public void Send(Communicator ranks, int destination)
    {
        ranks.SendArray([Mesh.Dimension, Mesh.Stride], destination);
        ranks.SendArray(Mesh.Coordinates, destination);
        ranks.SendArray(Mesh.Shapes, destination);
        ranks.SendArray(Mesh.CellVertices, destination);
        ranks.SendArray(Mesh.CellLabels, destination);
        ranks.SendArray(Mesh.MarkedFaces, destination);
        ranks.SendArray(Array.ConvertAll(Mesh.Bends ?? [], bends => bends?.Length ?? 0), destination);
        ranks.SendArray(AllBends(), destination);
        ranks.SendArray(CellIds, destination);
        ranks.SendArray(VertexIds, destination);
    }

    /// <summary>One piece for each list of cells, in that order, with its vertices numbered as its cells first use them.</summary>
    public IEnumerable<MeshPiece> Split(int[][] cellLists)
    {
        var places = new RemoteIndex[Mesh.CellCount];
        for (int list = 0; list < cellLists.Length; list++)
            for (int i = 0; i < cellLists[list].Length; i++) places[cellLists[list][i]] = new RemoteIndex(list, i);
        var faces = Array.ConvertAll(cellLists, _ => new List<MarkedFace>());
        foreach (var face in Mesh.MarkedFaces) faces[places[face.Cell].Rank].Add(face with { Cell = places[face.Cell].Index });

        var newVertex = new int[Mesh.VertexCount];
        Array.Fill(newVertex, -1);
        for (int list = 0; list < cellLists.Length; list++) yield return Select(cellLists[list], [.. faces[list]], newVertex);
    }

    private static long[] Count(int count)
    {
        var ids = new long[count];
        for (int i = 0; i < count; i++) ids[i] = i;
        return ids;
    }

    private MeshPiece Select(int[] cells, MarkedFace[] faces, int[] newVertex)
    {
        int stride = Mesh.Stride, dimension = Mesh.Dimension;
        var used = new List<int>();
        int[] cellVertices = new int[cells.Length * stride], labels = new int[cells.Length];
        var shapes = new CellShape[cells.Length];
        var cellIds = new long[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            (shapes[i], labels[i], cellIds[i]) = (Mesh.Shapes[cells[i]], Mesh.CellLabels[cells[i]], CellIds[cells[i]]);
            for (int corner = 0; corner < stride; corner++)
            {
                int vertex = Mesh.CellVertices[cells[i] * stride + corner];
                if (vertex >= 0 && newVertex[vertex] < 0)
                {
                    newVertex[vertex] = used.Count;
                    used.Add(vertex);
                }

                cellVertices[i * stride + corner] = vertex < 0 ? -1 : newVertex[vertex];
            }
        }

        var coordinates = new double[used.Count * dimension];
        var vertexIds = new long[used.Count];
        for (int i = 0; i < used.Count; i++)
        {
            Mesh.Position(used[i]).CopyTo(coordinates.AsSpan(i * dimension));
            (vertexIds[i], newVertex[used[i]]) = (VertexIds[used[i]], -1);
        }

        var mesh = new Mesh
        {
            Dimension = dimension,
            Stride = stride,
            Coordinates = coordinates,
            Shapes = shapes,
            CellVertices = cellVertices,
            CellLabels = labels,
            MarkedFaces = faces,
            Bends = Mesh.Bends is { } bends ? Array.ConvertAll(cells, cell => bends[cell]) : null,
        };
        return new MeshPiece(mesh, cellIds, vertexIds);
    }
}
