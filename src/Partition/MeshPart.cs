using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>The cells that one rank of a group owns, and how they touch those of the other ranks. There are no ghost cells.</summary>
internal sealed class MeshPart
{
    /// <summary>Collective.</summary>
    /// <param name="shapes">The shapes in the whole mesh.</param>
    public MeshPart(Communicator ranks, MeshPiece piece, IReadOnlyList<CellShape> shapes)
    {
        (Ranks, Shapes) = (ranks, shapes);
        (Mesh, CellIds, VertexIds) = piece;
        Neighbours = new FaceNeighbours(Mesh);
        IsSharedVertex = new bool[Mesh.VertexCount];
        if (ranks.Size == 1) return;

        var outer = new List<int>();
        foreach (int side in OpenSides())
        {
            (int cell, int face) = Math.DivRem(side, Neighbours.SidesPerCell);
            foreach (int corner in Mesh.Reference(cell).Faces[face])
            {
                int vertex = Mesh.VerticesOf(cell)[corner];
                if (!IsSharedVertex[vertex]) outer.Add(vertex);
                IsSharedVertex[vertex] = true;
            }
        }

        var partners = Rendezvous.FindPartners(ranks, Array.ConvertAll(outer.ToArray(), vertex => new GlobalKey(VertexIds[vertex])), outer.ToArray());
        for (int i = 0; i < outer.Count; i++) IsSharedVertex[outer[i]] = partners[i].Rank >= 0;
    }

    public Communicator Ranks { get; }

    public IReadOnlyList<CellShape> Shapes { get; }

    public Mesh Mesh { get; }

    /// <summary>The cells' numbers in the whole mesh, which are the same on any partition.</summary>
    public long[] CellIds { get; }

    /// <summary>The ranks agree on these, but after refinement they depend on the partition.</summary>
    public long[] VertexIds { get; }

    public FaceNeighbours Neighbours { get; }

    public bool[] IsSharedVertex { get; }

    /// <summary>Collective. For each side that faces another rank's cell, that rank and its side.</summary>
    public Dictionary<int, RemoteIndex> FindRemoteSides()
    {
        int[] sides = [.. OpenSides()];
        var keys = Array.ConvertAll(sides, side => KeyOfFace(side / Neighbours.SidesPerCell, side % Neighbours.SidesPerCell));
        var partners = Rendezvous.FindPartners(Ranks, keys, sides);
        var remote = new Dictionary<int, RemoteIndex>();
        for (int i = 0; i < sides.Length; i++)
            if (partners[i].Rank >= 0) remote[sides[i]] = partners[i];
        return remote;
    }

    /// <summary>The same from both cells of a face, on any ranks. Its fourth part is free.</summary>
    public GlobalKey KeyOfFace(int cell, int face)
    {
        long[] ids = Array.ConvertAll(Mesh.Reference(cell).Faces[face], corner => VertexIds[Mesh.VerticesOf(cell)[corner]]);
        Array.Sort(ids);
        return new GlobalKey(ids[0], ids[ids.Length / 2], ids[^1]);
    }

    private List<int> OpenSides()
    {
        var open = new List<int>();
        for (int side = 0; side < Neighbours.Across.Length; side++)
        {
            if (Neighbours.Across[side] == FaceNeighbours.None && side % Neighbours.SidesPerCell < Mesh.Reference(side / Neighbours.SidesPerCell).Faces.Length)
                open.Add(side);
        }

        return open;
    }
}
