using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>Moves the cells of a mesh that is spread over the ranks, so that a run of those ranks has equal shares of it.</summary>
internal sealed class Migration
{
    private readonly Communicator world;
    private readonly MeshPiece piece;
    private readonly int[][] cellsFor;

    /// <summary>Collective.</summary>
    public Migration(Communicator world, MeshPiece piece, RankRange targets)
    {
        this.world = world;
        this.piece = piece;
        int[] parts = CoordinateCuts.Split(world, piece.Mesh, targets.Count);
        var lists = world.Outbox<int>();
        for (int cell = 0; cell < parts.Length; cell++) lists[targets.First + parts[cell]].Add(cell);
        cellsFor = Array.ConvertAll(lists, list => list.ToArray());
    }

    /// <summary>Collective. From a value for each cell, those of the cells that <see cref="MoveCells"/> brings.</summary>
    public T[] Move<T>(T[] values)
        where T : unmanaged =>
        Collectives.Concatenate(world.Exchange(Array.ConvertAll(cellsFor, cells => Array.ConvertAll(cells, cell => values[cell]))));

    /// <summary>Collective. This rank's new piece, which is empty outside the targets.</summary>
    public MeshPiece MoveCells()
    {
        MeshPiece[] outgoing = [.. piece.Split(cellsFor)];
        T[][] Send<T>(Func<MeshPiece, T[]> content)
            where T : unmanaged => world.Exchange(Array.ConvertAll(outgoing, each => content(each)));

        long[][] ids = Send(each => each.VertexIds);
        double[][] places = Send(each => each.Mesh.Coordinates);
        int[][] corners = Send(each => each.Mesh.CellVertices);
        var faces = Send(each => each.Mesh.MarkedFaces);
        int dimension = piece.Mesh.Dimension, stride = piece.Mesh.Stride;
        var vertexOfId = new Dictionary<long, int>();
        var coordinates = new List<double>();
        for (int rank = 0, firstCell = 0; rank < world.Size; firstCell += corners[rank++].Length / stride)
        {
            for (int vertex = 0; vertex < ids[rank].Length; vertex++)
                if (vertexOfId.TryAdd(ids[rank][vertex], vertexOfId.Count)) coordinates.AddRange(places[rank].AsSpan(vertex * dimension, dimension));
            int[] renumbered = Array.ConvertAll(ids[rank], id => vertexOfId[id]);
            foreach (ref int corner in corners[rank].AsSpan()) corner = corner < 0 ? -1 : renumbered[corner];
            foreach (ref var face in faces[rank].AsSpan()) face = face with { Cell = firstCell + face.Cell };
        }

        var vertexIds = new long[vertexOfId.Count];
        foreach ((long id, int vertex) in vertexOfId) vertexIds[vertex] = id;
        var mesh = new Mesh
        {
            Dimension = dimension,
            Stride = stride,
            Coordinates = [.. coordinates],
            Shapes = Move(piece.Mesh.Shapes),
            CellVertices = Collectives.Concatenate(corners),
            CellLabels = Move(piece.Mesh.CellLabels),
            MarkedFaces = Collectives.Concatenate(faces),
            Bends = world.Any(piece.Mesh.Bends is not null) ? MoveBends(Send(each => each.AllBends())) : null,
        };
        return new MeshPiece(mesh, Move(piece.CellIds), vertexIds);
    }

    private Triple[]?[]? MoveBends(Triple[][] arrived)
    {
        int[] counts = Move([.. Enumerable.Range(0, piece.Mesh.CellCount).Select(cell => piece.Mesh.Bends?[cell]?.Length ?? 0)]);
        return MeshPiece.DealBends(counts, Collectives.Concatenate(arrived));
    }
}
