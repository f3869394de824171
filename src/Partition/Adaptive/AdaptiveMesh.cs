using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>A mesh that is spread evenly over all ranks, and can make a finer one. Its labels are those of the mesh it began as.</summary>
internal sealed class AdaptiveMesh
{
    private readonly IReadOnlyList<PeriodicSides> repeats;
    private readonly TetrahedronMarks[]? marks;

    private AdaptiveMesh(MeshPart part, MeshSummary before, IReadOnlyList<PeriodicSides> repeats, TetrahedronMarks[]? marks)
    {
        Part = part;
        Summary = Recount(before, part);
        this.repeats = repeats;
        this.marks = marks ?? (part.Shapes is [CellShape.Tetrahedron] ? FirstMarks.Of(part, Periods) : null);
    }

    /// <summary>This rank's share.</summary>
    public MeshPart Part { get; }

    public MeshSummary Summary { get; }

    /// <summary>False for cells that cannot become simplices. Those are all refined at once.</summary>
    public bool IsLocal => Part.Shapes.All(shape => ReferenceCell.Of(shape).IsSimplex);

    // Collective the first time.
    private PeriodicFaces[] Periods => field ??= [.. repeats.Select(sides => new PeriodicFaces(Part, sides, Summary.Repeats))];

    /// <summary>Collective. Takes over a mesh, and cuts its cells into simplices if that keeps the body as it is.</summary>
    public static AdaptiveMesh From(MeshInput input, IReadOnlyList<PeriodicSides> repeats, Communicator world)
    {
        var mesh = new AdaptiveMesh(input.Distribute(world, new RankRange(0, world.Size), world)!, input.Summary, repeats, marks: null);
        input.Release();
        return !mesh.IsLocal && SimplexCutter.Cut(mesh.Part, mesh.Periods) is { } cut
            ? mesh.Balance(cut, [cut.Mesh.Dimension == 2 ? CellShape.Triangle : CellShape.Tetrahedron], cellMarks: null)
            : mesh;
    }

    /// <summary>For one run on this mesh.</summary>
    public MeshInput AsInput() => MeshInput.Spread(new MeshPiece(Part.Mesh, Part.CellIds, Part.VertexIds), Summary);

    /// <summary>Collective. From values for cells of any ranks, those for the cells of <see cref="Part"/>.</summary>
    public double[] Fetch(long[] cellIds, double[] values)
    {
        var own = new double[Part.CellIds.Length];
        new Exchanger<double>(CellMatch.Cells(Part.Ranks, Summary.Cells, cellIds, Part.CellIds)).Run(values, own);
        return own;
    }

    /// <summary>Collective. Null if the finer mesh would have more than <paramref name="mostCells"/>.</summary>
    /// <param name="bisections">For each cell of <see cref="Part"/>, how many times over it is to be bisected at least.</param>
    public AdaptiveMesh? Refine(int[] bisections, long mostCells)
    {
        if (!IsLocal) return Summary.Cells << Summary.Dimension > mostCells ? null : Balance(Refinement.Halve(Part), Part.Shapes, cellMarks: null);
        var bisection = new Bisection(Part, Periods, marks, bisections);
        if (bisection.CellCount > mostCells) return null;
        (var piece, var childMarks) = bisection.Collect();
        return Balance(piece, Part.Shapes, marks is null ? null : childMarks);
    }

    private static MeshSummary Recount(MeshSummary before, MeshPart part)
    {
        var mesh = part.Mesh;
        GroupTable Counted(GroupTable table, IEnumerable<(int Label, bool IsInner)> members)
        {
            var counts = new long[2 * table.Labels.Count];
            foreach ((int label, bool isInner) in members) counts[2 * label + (isInner ? 1 : 0)]++;
            part.Ranks.AllReduce(counts.AsSpan(), Reduction.Sum);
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

        bool isCut = !part.Shapes.SequenceEqual(before.Shapes);
        return before with
        {
            Cells = part.Ranks.Sum((long)mesh.CellCount),
            Vertices = 1 + (long)part.Ranks.Max(part.VertexIds.DefaultIfEmpty().Max()),
            Shapes = part.Shapes,
            Shares = isCut ? [1] : before.Shares,
            Warp = isCut ? 0 : before.Warp,
            Regions = Counted(before.Regions, mesh.CellLabels.Select(label => (label, false))),
            Boundaries = Counted(before.Boundaries, mesh.MarkedFaces.Select(face => (face.Label, face.IsInner))),
        };
    }

    private AdaptiveMesh Balance(MeshPiece piece, IReadOnlyList<CellShape> shapes, TetrahedronMarks[]? cellMarks)
    {
        var world = Part.Ranks;
        if (world.Size > 1)
        {
            var migration = new Migration(world, piece, new RankRange(0, world.Size));
            piece = migration.MoveCells();
            cellMarks = cellMarks is null ? null : migration.Move(cellMarks);
        }

        return new AdaptiveMesh(new MeshPart(world, piece, shapes), Summary, repeats, cellMarks);
    }
}
