using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>A mesh that is spread evenly over all ranks, and can make a finer one. Cells and faces keep the groups they began in.</summary>
internal sealed class AdaptiveMesh
{
    private readonly MeshPart part;
    private readonly Labelling[] labellings;
    private readonly PeriodicFaces[] periods;
    private readonly TetrahedronMarks[]? marks;

    private AdaptiveMesh(MeshPart part, Labelling[] labellings, PeriodicFaces[] periods, TetrahedronMarks[]? marks)
    {
        this.part = part;
        this.labellings = labellings;
        this.periods = periods;
        this.marks = marks ?? (part.Shapes is [CellShape.Tetrahedron] ? FirstMarks.Of(part, periods) : null);
    }

    /// <summary>This rank's share, with the labels of the first case.</summary>
    public MeshPart Part => labellings.Length == 1 ? part : new MeshPart(part.Ranks, labellings[0].Read(part), part.Shapes);

    public MeshSummary Summary => labellings[0].Summary;

    /// <summary>Whether it was made by refining every cell of the mesh before.</summary>
    public bool IsUniform { get; private init; }

    private bool HasOnlySimplices => part.Shapes.All(shape => ReferenceCell.Of(shape).IsSimplex);

    /// <summary>Collective. Takes over one mesh from the cases that share it, each of which has groups and periodic sides of its own.</summary>
    public static AdaptiveMesh From(Communicator world, params (MeshInput Input, PeriodicSides[] Sides)[] cases)
    {
        MeshPart[] parts = Array.ConvertAll(cases, each => each.Input.Distribute(world, new RankRange(0, world.Size), world)!);
        foreach (var each in cases) each.Input.Release();
        var labellings = Labelling.Join(parts, Array.ConvertAll(cases, each => each.Input.Summary));
        var periods = cases.Zip(labellings).SelectMany(pair => pair.First.Sides.Select(sides =>
            new PeriodicFaces(parts[0], pair.Second.Joined(sides), pair.Second.Summary.Repeats)));
        return new AdaptiveMesh(parts[0], labellings, [.. periods], marks: null);
    }

    /// <summary>The mesh as one of the cases sees it.</summary>
    public MeshInput InputOf(int place) => MeshInput.Spread(labellings[place].Read(part), labellings[place].Summary);

    /// <summary>Collective. A finer mesh of at most so many cells, or null if there is none.</summary>
    /// <param name="cellIds">With <paramref name="errors"/>, the squared error of each cell, on any one rank.</param>
    public AdaptiveMesh? Refine(long[] cellIds, double[] errors, RefinementAim aim, long mostCells)
    {
        if (!HasOnlySimplices) return CutOrHalve(mostCells);
        var marking = new Marking(part, Fetch(cellIds, errors), aim, SmallestCells.Headroom(part, Summary, periods));

        // Marking cannot foresee the cells that are cut only to fit their neighbours.
        for (double room = mostCells - Summary.Cells; marking.Choose(room) is (var wanted, > 0 and var added);)
        {
            var bisection = new Bisection(part, periods, marks, wanted);
            if (bisection.CellCount <= mostCells) return Adopt(bisection);
            room = 0.9 * Math.Min(room, added) * (mostCells - Summary.Cells) / (bisection.CellCount - Summary.Cells);
        }

        return null;
    }

    /// <summary>Collective. The same, cutting every cell that can be cut.</summary>
    public AdaptiveMesh? RefineAll(long mostCells)
    {
        if (!HasOnlySimplices) return CutOrHalve(mostCells);
        var wanted = Array.ConvertAll(SmallestCells.Headroom(part, Summary, periods), headroom => new Request(Math.Min(headroom, 1)));
        var bisection = new Bisection(part, periods, marks, wanted);
        return bisection.CellCount > Summary.Cells && bisection.CellCount <= mostCells ? Adopt(bisection).AsUniform() : null;
    }

    /// <summary>Collective. The share of these errors that lies in cells too small to be cut again.</summary>
    public double ShareInSmallestCells(long[] cellIds, double[] errors)
    {
        double[] own = Fetch(cellIds, errors);
        int[] headroom = SmallestCells.Headroom(part, Summary, periods);
        return part.Ranks.Sum(own.Where((_, cell) => headroom[cell] == 0).Sum()) / Math.Max(part.Ranks.Sum(own.Sum()), double.Epsilon);
    }

    private double[] Fetch(long[] cellIds, double[] values)
    {
        var own = new double[part.CellIds.Length];
        new Exchanger<double>(CellMatch.Cells(part.Ranks, Summary.Cells, cellIds, part.CellIds)).Run(values, own);
        return own;
    }

    // Other cells become simplices if that keeps the body as it is, and are else all halved.
    private AdaptiveMesh? CutOrHalve(long mostCells)
    {
        if (SimplexCutter.Cut(part, periods) is not { } cut)
        {
            bool fits = Summary.Cells << Summary.Dimension <= mostCells;
            return fits ? Balance(Refinement.Halve(part), part.Shapes, cellMarks: null).AsUniform() : null;
        }

        if (part.Ranks.Sum((long)cut.Mesh.CellCount) > mostCells) return null;
        return Balance(cut, [cut.Mesh.Dimension == 2 ? CellShape.Triangle : CellShape.Tetrahedron], cellMarks: null);
    }

    private AdaptiveMesh Adopt(Bisection bisection)
    {
        (var piece, var childMarks) = bisection.Collect();
        return Balance(piece, part.Shapes, marks is null ? null : childMarks);
    }

    private AdaptiveMesh AsUniform() => new(part, labellings, periods, marks) { IsUniform = true };

    private AdaptiveMesh Balance(MeshPiece piece, IReadOnlyList<CellShape> shapes, TetrahedronMarks[]? cellMarks)
    {
        var world = part.Ranks;
        if (world.Size > 1)
        {
            var migration = new Migration(world, piece, new RankRange(0, world.Size));
            piece = migration.MoveCells();
            cellMarks = cellMarks is null ? null : migration.Move(cellMarks);
        }

        var finer = new MeshPart(world, piece, shapes);
        RigidMotion[] motions = Array.ConvertAll(periods, period => period.Motion);
        return new AdaptiveMesh(
            finer,
            Array.ConvertAll(labellings, labelling => labelling.Recount(finer, motions)),
            Array.ConvertAll(periods, period => new PeriodicFaces(finer, period.Sides, [period.Motion])),
            cellMarks);
    }
}
