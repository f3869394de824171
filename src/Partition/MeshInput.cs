using System.IO.Hashing;
using System.Runtime.InteropServices;
using SplitLsq.Memory;
using SplitLsq.Meshes;
using SplitLsq.Meshes.Gmsh;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>
/// A mesh that is described to every rank but not yet shared out among a group. Only rank 0 holds a file's cells, and only until then.
/// </summary>
internal sealed class MeshInput
{
    private readonly MeshSource? source;
    private readonly MeshPiece? spread;
    private GmshMesh? whole;
    private PickedGroups? picked;

    private MeshInput(MeshSource source, GmshMesh? whole, MeshSummary unrefined, IReadOnlyList<string> warnings, ulong fingerprint)
    {
        (this.source, this.whole, Warnings, Fingerprint) = (source, whole, warnings, fingerprint);
        Summary = Refine(unrefined, source.Refinements);
    }

    private MeshInput(MeshPiece spread, MeshSummary summary) => (this.spread, Summary, Warnings) = (spread, summary, []);

    /// <summary>After refinement. The count of a refined file's vertices is an estimate.</summary>
    public MeshSummary Summary { get => picked?.Summary ?? field; }

    /// <summary>On rank 0.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Equal for meshes that have the same cells in the same order. Checkpoints store it.</summary>
    public ulong Fingerprint { get; }

    private int Refinements => source?.Refinements ?? 0;

    /// <summary>Collective.</summary>
    /// <param name="readFile">Called on rank 0; null for <see cref="MeshFormats.Read"/>.</param>
    public static MeshInput Load(MeshSource source, Communicator world, Func<MeshFile, GmshMesh>? readFile = null)
    {
        string[] warnings = world.Size > 1 && world.IsRoot && Partitioner.Advice is { } advice
            ? [$"METIS was {Partitioner.Description}. {advice}"]
            : [];
        if (source is Box box)
        {
            double[] facts = [.. box.Lower, .. box.Upper, .. box.Cells, (int)box.Shape, box.LeftDiagonal ? 1 : 0, box.Refinements];
            return new MeshInput(source, null, box.Summarize(), warnings, XxHash3.HashToUInt64(MemoryMarshal.AsBytes(facts.AsSpan())));
        }

        var file = (MeshFile)source;
        GmshMesh? read = null;
        world.AgreeOnInput(() => read = world.IsRoot ? BoxSides.AddTo((readFile ?? MeshFormats.Read)(file), file.Sides) : null);
        var summary = SummaryBroadcast.Run(world, read?.Summary);
        ulong fingerprint = world.Broadcast([read is null ? 0 : FingerprintOf(read.Mesh, file.Refinements)])[0];
        return new MeshInput(source, read, summary, [.. read?.Warnings ?? [], .. warnings], fingerprint);
    }

    /// <summary>A mesh of which every rank of the world has an equal share already. It has no fingerprint.</summary>
    public static MeshInput Spread(MeshPiece own, MeshSummary summary) => new(own, summary);

    public static ulong FingerprintOf(Mesh mesh, int refinements)
    {
        var hash = new XxHash3(refinements);
        foreach (var bytes in RawBytes.Of(mesh.Coordinates)) hash.Append(bytes);
        foreach (var bytes in RawBytes.Of(mesh.CellVertices)) hash.Append(bytes);
        return hash.GetCurrentHashAsUInt64();
    }

    /// <summary>Collective. The same mesh with more groups.</summary>
    public MeshInput With(MeshPicks picks, Communicator world)
    {
        var pieces = source is Box box ? new BoxGenerator(box, world.Size).Sample(world.Rank)
            : whole is null ? [] : [MeshPiece.Whole(whole.Mesh)];
        var copy = (MeshInput)MemberwiseClone();
        copy.picked = new PickedGroups(picks, Summary, pieces, Refinements, world);
        return copy;
    }

    /// <summary>Collective over the world. Returns this rank's part, refined and ordered, or null outside the group.</summary>
    public MeshPart? Distribute(Communicator world, RankRange range, Communicator? group)
    {
        var piece = source is Box box ? Generate(box, group)
            : spread is null ? Scatter(world, range, group)
            : range.Count == world.Size ? spread
            : new Migration(world, spread, range).MoveCells();
        if (piece is null || group is null) return null;
        for (int level = 0; level < Refinements; level++) piece = Refinement.Halve(new MeshPart(group, piece, Summary.Shapes));
        picked?.Relabel(piece.Mesh);
        return new MeshPart(group, CellOrder.Sort(piece), Summary.Shapes);
    }

    /// <summary>On rank 0, until the mesh is shared out.</summary>
    public Triple? FindReentrantCorner() => whole is null ? null : ReentrantCorners.Find(whole.Mesh);

    /// <summary>Lets go of the whole mesh, once every group has its parts.</summary>
    public void Release() => whole = null;

    private static MeshPiece? Generate(Box box, Communicator? group)
    {
        if (group is null) return null;
        var generator = new BoxGenerator(box, group.Size);
        return generator.Generate(group.Broadcast(group.IsRoot ? generator.Partition() : []), group.Rank);
    }

    private static MeshSummary Refine(MeshSummary mesh, int levels)
    {
        long Times(long count, int dimension) => (long)Math.Min(Math.ScaleB(count, dimension * Math.Min(levels, 64)), 1e18);
        GroupTable Refined(GroupTable table, int dimension) => new(
            [.. table.Groups.Select(group => group with { Count = Times(group.Count, dimension), InnerCount = Times(group.InnerCount, dimension) })],
            table.Labels,
            Times(table.Unlabelled, dimension));

        if (levels == 0) return mesh;
        return mesh with
        {
            Cells = Times(mesh.Cells, mesh.Dimension),
            Vertices = (long)Math.Min(new EntityCounts(mesh).Nodes(Math.ScaleB(1, Math.Min(levels, 64))), 1e18),
            Warp = Math.ScaleB(mesh.Warp, -levels),
            Regions = Refined(mesh.Regions, mesh.Dimension),
            Boundaries = Refined(mesh.Boundaries, mesh.Dimension - 1),
        };
    }

    private MeshPiece? Scatter(Communicator world, RankRange range, Communicator? group)
    {
        if (!world.IsRoot) return group is null ? null : MeshPiece.Receive(world, 0);
        (var mesh, var neighbours, _, _) = whole ?? throw new InvalidOperationException("The mesh has been shared out already.");
        var cells = Array.ConvertAll(new int[range.Count], _ => new List<int>());
        int[] parts = Partitioner.Split(mesh, range.Count, neighbours);
        for (int cell = 0; cell < parts.Length; cell++) cells[parts[cell]].Add(cell);

        MeshPiece? own = null;
        int rank = range.First;
        foreach (var piece in MeshPiece.Whole(mesh).Split(Array.ConvertAll(cells, list => list.ToArray())))
        {
            if (rank == 0) own = piece;
            else piece.Send(world, rank);
            rank++;
        }

        return own;
    }
}
