using System.IO.Hashing;
using System.Runtime.InteropServices;
using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>
/// The vertices that have twins: on other ranks, or as periodic images. When an edge is cut, the edge between the twins of its
/// ends must be cut too. A new vertex is named after those ends, so all that make it agree on its name without a word.
/// </summary>
internal sealed class Seams
{
    // The way to a twin that is the same vertex. The others lead through a period, forth or back.
    private const int SamePlace = -1;

    private readonly Communicator ranks;
    private readonly Dictionary<int, Seam> seams = [];
    private readonly Dictionary<UInt128, int> vertexOfName = [];
    private readonly List<Cut> waiting = [];
    private List<Cut>[] outbox;

    /// <summary>Collective.</summary>
    public Seams(MeshPart part, PeriodicFaces[] periods)
    {
        ranks = part.Ranks;
        outbox = ranks.Outbox<Cut>();
        var images = new Dictionary<long, HashSet<(int Way, long Id)>>();
        long[] ids = periods.Length == 0 ? part.VertexIds : FindImages(part, periods, images);
        int[] vertices = [.. Enumerable.Range(0, ids.Length).Where(vertex => part.IsSharedVertex[vertex] || images.ContainsKey(ids[vertex]))];
        (int Way, long Id)[] Sought(int vertex) => [(SamePlace, ids[vertex]), .. images.GetValueOrDefault(ids[vertex]) ?? []];

        var holders = FindHolders(vertices.Select(vertex => ids[vertex]), vertices.SelectMany(Sought).Select(twin => twin.Id).Distinct());
        foreach (int vertex in vertices)
        {
            var twins = from twin in Sought(vertex)
                        from rank in holders[twin.Id]
                        where twin.Way != SamePlace || rank != ranks.Rank
                        select new Twin(rank, twin.Way, (UInt128)twin.Id);
            Add(vertex, new Seam((UInt128)ids[vertex], [.. twins]));
        }
    }

    /// <summary>Hears of a new vertex in the middle of an edge.</summary>
    public void Add(int middle, Edge edge)
    {
        if (!seams.TryGetValue(edge.Low, out var low) || !seams.TryGetValue(edge.High, out var high)) return;
        var twins = new List<Twin>();
        foreach (var one in low.Twins)
        {
            foreach (var other in high.Twins.Where(other => other.Rank == one.Rank && other.Way == one.Way))
            {
                outbox[one.Rank].Add(new Cut(one.Name, other.Name));
                twins.Add(one with { Name = NameBetween(one.Name, other.Name) });
            }
        }

        if (twins.Count > 0) Add(middle, new Seam(NameBetween(low.Name, high.Name), [.. twins]));
    }

    /// <summary>Collective. Passes on the cuts made since the last call. False if no rank had any.</summary>
    public bool Exchange()
    {
        if (!ranks.Any(Array.Exists(outbox, cuts => cuts.Count > 0))) return false;
        waiting.AddRange(Collectives.Concatenate(ranks.Exchange(outbox)));
        outbox = ranks.Outbox<Cut>();
        return true;
    }

    /// <summary>The edges whose twins have been cut. One whose ends this rank has yet to make waits for a later call.</summary>
    public List<Edge> TakeDue()
    {
        var due = new List<Edge>();
        waiting.RemoveAll(cut =>
        {
            if (!vertexOfName.TryGetValue(cut.From, out int from) || !vertexOfName.TryGetValue(cut.To, out int to)) return false;
            due.Add(Edge.Between(from, to));
            return true;
        });
        return due;
    }

    /// <summary>The name of a vertex that other ranks may have too.</summary>
    public GlobalKey? KeyOf(int vertex) =>
        seams.TryGetValue(vertex, out var seam) ? new GlobalKey((long)(ulong)seam.Name, (long)(ulong)(seam.Name >> 64)) : null;

    private static UInt128 NameBetween(UInt128 a, UInt128 b) =>
        XxHash128.HashToUInt128(MemoryMarshal.AsBytes<UInt128>([UInt128.Min(a, b), UInt128.Max(a, b)]));

    // Returns the numbers by which it knows the vertices.
    private static long[] FindImages(MeshPart part, PeriodicFaces[] periods, Dictionary<long, HashSet<(int Way, long Id)>> images)
    {
        static Triple[] Corners(CellShape shape) => ReferenceCell.Of(shape).Corners();
        var nodes = new CellNodes(part, NodeNumbering.Number(part, Corners), Corners);
        for (int period = 0; period < periods.Length; period++)
        {
            foreach ((long here, long there) in periods[period].PairNodes(nodes))
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(images, here, out _) ??= []).Add((2 * period, there));
                (CollectionsMarshal.GetValueRefOrAddDefault(images, there, out _) ??= []).Add((2 * period + 1, here));
            }
        }

        var ids = new long[part.Mesh.VertexCount];
        for (int cell = 0; cell < part.Mesh.CellCount; cell++)
            for (int corner = 0; corner < part.Mesh.Stride; corner++) ids[part.Mesh.VerticesOf(cell)[corner]] = nodes.GlobalIndex(cell, corner);
        return ids;
    }

    private void Add(int vertex, Seam seam)
    {
        seams[vertex] = seam;
        vertexOfName[seam.Name] = vertex;
    }

    // Each number has a home rank, which hears who holds it.
    private ILookup<long, int> FindHolders(IEnumerable<long> held, IEnumerable<long> sought)
    {
        long[][] SendHome(IEnumerable<long> ids)
        {
            var lists = ranks.Outbox<long>();
            foreach (long id in ids) lists[id % ranks.Size].Add(id);
            return ranks.AllToAll(lists);
        }

        var known = SendHome(held).SelectMany((ids, rank) => ids.Select(id => new Holder(id, rank))).ToLookup(holder => holder.Id);
        var answers = ranks.AllToAll(Array.ConvertAll(SendHome(sought), ids => ids.SelectMany(id => known[id]).ToArray()));
        return Collectives.Concatenate(answers).ToLookup(holder => holder.Id, holder => holder.Rank);
    }

    private sealed record Seam(UInt128 Name, Twin[] Twins);

    private readonly record struct Twin(int Rank, int Way, UInt128 Name);

    private readonly record struct Cut(UInt128 From, UInt128 To);

    private readonly record struct Holder(long Id, int Rank);
}
