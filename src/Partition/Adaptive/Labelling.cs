using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>
/// One case's groups in a mesh that it may share with another, such as its flow. Each case's label is then one digit of the
/// label that a cell or a face carries, so that both pass through refinement together.
/// </summary>
internal sealed record Labelling(MeshSummary Summary, int CellUnit, int FaceUnit, int FaceLabels)
{
    // A cell's own label, and those of its faces.
    private const int Width = 7;

    /// <summary>Collective. Adds the labels of the other parts, which are of the same mesh, to those of the first.</summary>
    public static Labelling[] Join(MeshPart[] parts, MeshSummary[] summaries)
    {
        int faceLabels = summaries.Aggregate(1, (product, summary) => checked(product * summary.Boundaries.Labels.Count));
        var labellings = new Labelling[parts.Length];
        for (int i = 0, cellUnit = 1, faceUnit = 1; i < parts.Length; i++)
        {
            labellings[i] = new Labelling(summaries[i], cellUnit, faceUnit, faceLabels);
            if (i > 0) labellings[i].Add(parts[i], parts[0]);
            cellUnit = checked(cellUnit * summaries[i].Regions.Labels.Count);
            faceUnit *= summaries[i].Boundaries.Labels.Count;
        }

        return labellings;
    }

    /// <summary>The same sides, by the labels that faces carry.</summary>
    public PeriodicSides Joined(PeriodicSides sides)
    {
        int[] Widen(int[] own) => [.. Enumerable.Range(0, FaceLabels).Where(label => own.Contains(OfFace(label)))];
        return sides with { Labels = Widen(sides.Labels), OtherLabels = Widen(sides.OtherLabels) };
    }

    /// <summary>The part with this case's labels.</summary>
    public MeshPiece Read(MeshPart part)
    {
        var mesh = part.Mesh;
        var own = new Mesh
        {
            Dimension = mesh.Dimension,
            Stride = mesh.Stride,
            Coordinates = mesh.Coordinates,
            Shapes = mesh.Shapes,
            CellVertices = mesh.CellVertices,
            CellLabels = Array.ConvertAll(mesh.CellLabels, OfCell),
            MarkedFaces = Array.ConvertAll(mesh.MarkedFaces, face => face with { Label = OfFace(face.Label) }),
            Bends = mesh.Bends,
        };
        return new MeshPiece(own, part.CellIds, part.VertexIds);
    }

    /// <summary>Collective. The same for a finer mesh.</summary>
    /// <param name="motions">Of the periodic sides. Small faces would give them less precisely.</param>
    public Labelling Recount(MeshPart part, RigidMotion[] motions)
    {
        var mesh = part.Mesh;
        bool isCut = !part.Shapes.SequenceEqual(Summary.Shapes);
        var summary = Summary with
        {
            Cells = part.Ranks.Sum((long)mesh.CellCount),
            Vertices = 1 + (long)part.Ranks.Max(part.VertexIds.DefaultIfEmpty().Max()),
            Shapes = part.Shapes,
            Shares = isCut ? [1] : Summary.Shares,
            Warp = isCut ? 0 : Summary.Warp / 2,
            Regions = Count(part.Ranks, Summary.Regions, mesh.CellLabels.Select(label => (OfCell(label), false))),
            Boundaries = Count(part.Ranks, Summary.Boundaries, mesh.MarkedFaces.Select(face => (OfFace(face.Label), face.IsInner))),
            Repeats = [.. Summary.Repeats.Union(motions)],
        };
        return this with { Summary = summary };
    }

    private static GroupTable Count(Communicator ranks, GroupTable table, IEnumerable<(int Label, bool IsInner)> members)
    {
        var counts = new long[2 * table.Labels.Count];
        foreach ((int label, bool isInner) in members) counts[2 * label + (isInner ? 1 : 0)]++;
        ranks.AllReduce(counts.AsSpan(), Reduction.Sum);
        long[] outer = new long[table.Groups.Count], inner = new long[table.Groups.Count];
        for (int label = 0; label < table.Labels.Count; label++)
        {
            foreach (int group in table.Labels[label])
            {
                outer[group] += counts[2 * label];
                inner[group] += counts[2 * label + 1];
            }
        }

        var groups = table.Groups.Select((group, i) => group with { Count = outer[i] + inner[i], InnerCount = inner[i] });
        return new GroupTable([.. groups], table.Labels, counts[0]);
    }

    private int OfCell(int label) => label / CellUnit % Summary.Regions.Labels.Count;

    private int OfFace(int label) => label / FaceUnit % Summary.Boundaries.Labels.Count;

    private void Add(MeshPart from, MeshPart to)
    {
        int[] sent = new int[Width * from.Mesh.CellCount], arrived = new int[Width * to.Mesh.CellCount];
        for (int cell = 0; cell < from.Mesh.CellCount; cell++) sent[Width * cell] = from.Mesh.CellLabels[cell];
        foreach (var face in from.Mesh.MarkedFaces) sent[Width * face.Cell + 1 + face.Face] = face.Label;
        new Exchanger<int>(CellMatch.Cells(to.Ranks, Summary.Cells, from.CellIds, to.CellIds), Activity.Transfer, Width).Run(sent, arrived);
        for (int cell = 0; cell < to.Mesh.CellCount; cell++) to.Mesh.CellLabels[cell] += CellUnit * arrived[Width * cell];
        foreach (ref var face in to.Mesh.MarkedFaces.AsSpan())
            face = face with { Label = face.Label + FaceUnit * arrived[Width * face.Cell + 1 + face.Face] };
    }
}
