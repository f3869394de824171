using SplitLsq.Algebra;
using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>
/// Numbers points that are given on the reference cell, so that all cells and ranks that meet at a point agree on it.
/// A point is known by the vertices around it and its weights on them, which no order of a cell's vertices changes.
/// </summary>
internal sealed class NodeNumbering
{
    private const double WeightSteps = 30_000;

    private readonly MeshPart part;
    private readonly Node[][] nodesOfShape = new Node[ReferenceCell.ShapeCount][];
    private readonly int stride;
    private readonly int[] indices;
    private readonly List<GlobalKey> borderKeys = [];
    private readonly List<int> borderNodes = [];
    private int count;

    private NodeNumbering(MeshPart part, Func<CellShape, Triple[]> points)
    {
        this.part = part;
        foreach (var shape in part.Shapes)
        {
            nodesOfShape[(int)shape] = Array.ConvertAll(points(shape), point => Node.At(ReferenceCell.Of(shape), point));
            stride = Math.Max(stride, nodesOfShape[(int)shape].Length);
        }

        indices = new int[part.Mesh.CellCount * stride];
    }

    /// <summary>Collective. A node on several ranks belongs to the lowest.</summary>
    public static CellUnknowns Number(MeshPart part, Func<CellShape, Triple[]> points)
    {
        var numbering = new NodeNumbering(part, points);
        numbering.NumberLocally();
        var map = ShareOut(part.Ranks, numbering.count, [.. numbering.borderKeys], [.. numbering.borderNodes], numbering.indices);
        return new CellUnknowns(map, numbering.indices, numbering.stride);
    }

    /// <summary>Collective. Gives a rank's nodes their owners, and renumbers <paramref name="indices"/> to put the ghosts last.</summary>
    /// <param name="borderKeys">The names of the nodes that other ranks may have too.</param>
    public static IndexMap ShareOut(Communicator ranks, int count, GlobalKey[] borderKeys, int[] borderNodes, int[] indices)
    {
        var partners = Rendezvous.FindPartners(ranks, borderKeys, borderNodes);
        List<int>[] remote = ranks.Outbox<int>(), ghostPlaces = ranks.Outbox<int>();
        var renumbered = new int[count];
        int ghosts = 0;
        for (int i = 0; i < partners.Length; i++)
        {
            if (partners[i].Rank < 0 || partners[i].Rank > ranks.Rank) continue;
            remote[partners[i].Rank].Add(partners[i].Index);
            ghostPlaces[partners[i].Rank].Add(ghosts);
            renumbered[borderNodes[i]] = ++ghosts;
        }

        int owned = count - ghosts;
        for (int node = 0, next = 0; node < count; node++) renumbered[node] = renumbered[node] > 0 ? owned + renumbered[node] - 1 : next++;
        if (ghosts > 0)
        {
            foreach (ref int index in indices.AsSpan())
                if (index >= 0) index = renumbered[index];
        }

        var owners = new IndexMap(ranks, owned);
        var plan = ExchangePlan.Pull(ranks, remote, ghostPlaces);
        var globalIndices = new long[ghosts];
        new Exchanger<long>(plan).Run(plan.Sends.Length == 0 ? [] : Array.ConvertAll(renumbered, index => owners.First + index), globalIndices);
        return owners.WithGhosts(globalIndices);
    }

    private void NumberLocally()
    {
        var mesh = part.Mesh;
        var atVertex = new int[mesh.VertexCount];
        var onEdge = new Dictionary<GlobalKey, int>();
        Array.Fill(indices, -1);
        Array.Fill(atVertex, -1);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var nodes = nodesOfShape[(int)mesh.Shapes[cell]];
            for (int i = 0; i < nodes.Length; i++)
            {
                var node = nodes[i];
                int index;
                if (node.Corners.Length == 1)
                {
                    ref int known = ref atVertex[mesh.CellVertices[cell * mesh.Stride + node.Corners[0]]];
                    index = known >= 0 ? known : known = Create(cell, node);
                }
                else if (node.Face >= 0)
                {
                    int across = part.Neighbours.Across[cell * part.Neighbours.SidesPerCell + node.Face];
                    index = across >= 0 && across < cell * part.Neighbours.SidesPerCell ? FindAcross(across, cell, node) : Create(cell, node);
                }
                else if (node.Corners.Length == mesh.Reference(cell).Vertices.Length)
                {
                    index = count++;
                }
                else if (!onEdge.TryGetValue(KeyOf(cell, node), out index))
                {
                    index = onEdge[KeyOf(cell, node)] = Create(cell, node);
                }

                indices[cell * stride + i] = index;
            }
        }
    }

    private int Create(int cell, Node node)
    {
        foreach (int corner in node.Corners)
            if (!part.IsSharedVertex[part.Mesh.CellVertices[cell * part.Mesh.Stride + corner]]) return count++;
        borderKeys.Add(KeyOf(cell, node));
        borderNodes.Add(count);
        return count++;
    }

    private int FindAcross(int side, int cell, Node node)
    {
        (int other, int face) = Math.DivRem(side, part.Neighbours.SidesPerCell);
        var nodes = nodesOfShape[(int)part.Mesh.Shapes[other]];
        for (int i = 0; ; i++)
        {
            if (nodes[i].Face == face && nodes[i].IsCentre == node.IsCentre && (node.IsCentre || KeyOf(other, nodes[i]) == KeyOf(cell, node)))
                return indices[other * stride + i];
        }
    }

    private GlobalKey KeyOf(int cell, Node node)
    {
        Span<long> ids = [-1, -1, -1, -1];
        Span<long> weights = [0, 0, 0, 0];
        for (int i = 0; i < node.Corners.Length; i++)
        {
            long id = part.VertexIds[part.Mesh.CellVertices[cell * part.Mesh.Stride + node.Corners[i]]];
            int place = i;
            for (; place > 0 && ids[place - 1] < id; place--) (ids[place], weights[place]) = (ids[place - 1], weights[place - 1]);
            (ids[place], weights[place]) = (id, node.Weights[i]);
        }

        return new GlobalKey(ids[0], ids[1], ids[2], weights[0] | weights[1] << 16 | weights[2] << 32 | weights[3] << 48);
    }

    /// <param name="Corners">The vertices of the smallest vertex, edge, face or cell that holds the point.</param>
    /// <param name="Face">The face that has the point inside it, or -1.</param>
    private sealed record Node(int[] Corners, int[] Weights, int Face, bool IsCentre)
    {
        public static Node At(ReferenceCell reference, Triple point)
        {
            int Weight(int vertex) => (int)Math.Round(WeightSteps * reference.VertexWeight(vertex, [point.X, point.Y, point.Z]));
            int[] corners = [.. Enumerable.Range(0, reference.Vertices.Length).Where(vertex => Weight(vertex) > 0)];
            int[] weights = Array.ConvertAll(corners, Weight);
            int face = Array.FindIndex(reference.Faces, vertices => vertices.Length == corners.Length && vertices.All(corners.Contains));
            return new Node(corners, weights, face, weights.All(weight => weight == weights[0]));
        }
    }
}
