using SplitLsq.Input;
using SplitLsq.Memory;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Makes a sound mesh of a file's elements of the highest dimension, or says why there is none.</summary>
internal sealed class MeshBuilder
{
    private const string Join = "Join the parts with BooleanFragments, or with Coherence in the built-in kernel.";
    private const string Inverted = "is curved so far that it is inverted: its Jacobian vanishes or changes sign. "
        + "Mesh again with Mesh.HighOrderOptimize = 2, smaller cells, or Mesh.ElementOrder = 1.";
    private const string Split = "has a quadrilateral face that meets triangles, with no pyramid between them. "
        + "Mesh again without Recombine, or extrude with QuadTriNoNewVerts.";

    private readonly MshContent content;
    private readonly double scale;
    private readonly Findings findings;
    private readonly int dimension;
    private readonly ElementList cells;

    public MeshBuilder(MshContent content, double scale, Findings findings)
    {
        this.content = content;
        this.scale = scale;
        this.findings = findings;
        dimension = Array.FindLastIndex(content.Elements, list => list is not null);
        if (dimension < 1) throw findings.Error("the file has no cells. Mesh with 'gmsh -2' or 'gmsh -3', and put the surfaces or volumes in a physical group.");
        PyramidCutter.Cut(content, findings);
        cells = content.Elements[dimension]!;
    }

    /// <summary>Once built: for each node, its vertex or -1.</summary>
    public int[] VertexOfNode { get; private set; } = [];

    /// <summary>Once built: a cell's number in the file.</summary>
    public long TagOf(int cell) => cells[cell].Tag;

    public GmshMesh Build()
    {
        var vertices = new VertexTable(content.Nodes!, cells, dimension, scale, findings);
        VertexOfNode = vertices.OfNode;
        if (content.ModelDimension > dimension)
        {
            findings.Warn(
                $"the model is {content.ModelDimension}D, but only {dimension}D cells were saved. If that is not meant, add a Physical "
                + $"{(content.ModelDimension == 3 ? "Volume" : "Surface")} and mesh with 'gmsh -{content.ModelDimension}'.");
        }

        var (mesh, measure, neighbours) = Connect(vertices);
        var (labels, regions) = LabelCells();
        var (faces, boundaries) = new FaceMarker(mesh, content, vertices.OfNode, findings).Mark(neighbours);
        WarnOfGaps(mesh, faces, neighbours);

        mesh = new Mesh
        {
            Dimension = dimension,
            Coordinates = mesh.Coordinates,
            Shapes = mesh.Shapes,
            Stride = mesh.Stride,
            CellVertices = mesh.CellVertices,
            CellLabels = labels,
            MarkedFaces = faces,
            Bends = mesh.Bends is { } bends && bends.Any(cell => cell is not null) ? bends : null,
        };
        var summary = new MeshSummary(dimension, ShapesIn(mesh.Shapes), mesh.CellCount, mesh.VertexCount, measure, vertices.Lower, vertices.Upper, regions, boundaries);
        summary = summary with { Repeats = [.. content.Repeats.Distinct().Select(motion => motion with { Shift = scale * motion.Shift })] };
        return new GmshMesh(mesh, neighbours, WithGeometry(summary, mesh), findings.Warnings);
    }

    private static void Mirror(CellShape shape, Span<int> vertices)
    {
        if (shape is not (CellShape.Hexahedron or CellShape.Prism))
        {
            vertices[(shape == CellShape.Interval ? 0 : 1)..].Reverse();
            return;
        }

        vertices[1..(vertices.Length / 2)].Reverse();
        vertices[(vertices.Length / 2 + 1)..].Reverse();
    }

    private static MeshSummary WithGeometry(MeshSummary summary, Mesh mesh)
    {
        var box = CurvedBounds.Of(mesh, new Extent(Triple.From(summary.Lower), Triple.From(summary.Upper)));
        return summary with
        {
            Lower = box.Lower.ToArray(mesh.Dimension),
            Upper = box.Upper.ToArray(mesh.Dimension),
            Shares = [.. summary.Shapes.Select(shape => (double)mesh.Shapes.AsSpan().Count(shape) / mesh.CellCount)],
            IsCurved = mesh.Bends is not null,
            Warp = CellWarp.Mean(mesh),
        };
    }

    private static CellShape[] ShapesIn(CellShape[] shapes) => [.. Enum.GetValues<CellShape>().Where(shape => Array.IndexOf(shapes, shape) >= 0)];

    // A repeated cell shows as an overlap, so only a mesh that has one pays for the search for repeats.
    private (Mesh Mesh, double Measure, FaceNeighbours Neighbours) Connect(VertexTable vertices)
    {
        var mesh = BareMesh(vertices);
        double measure = Orient(mesh, vertices);
        var neighbours = new FaceNeighbours(mesh);
        if (FindOverlap(mesh, neighbours) is not { } overlap) return (mesh, measure, neighbours);
        cells.MergeRepeats(content.TagSets, directed: false, findings);
        return cells.Count < mesh.CellCount ? Connect(vertices) : throw overlap;
    }

    private Mesh BareMesh(VertexTable vertices)
    {
        var shapes = new CellShape[cells.Count];
        for (int cell = 0; cell < cells.Count; cell++) shapes[cell] = cells[cell].Shape;
        int stride = ShapesIn(shapes).Max(shape => ReferenceCell.Of(shape).Vertices.Length);
        var cellVertices = Pages.Allocate<int>(cells.Count * stride, clear: false);
        for (int cell = 0; cell < cells.Count; cell++)
        {
            var nodes = cells.CornersOf(cell);
            for (int i = 0; i < stride; i++) cellVertices[cell * stride + i] = i < nodes.Length ? vertices.OfNode[nodes[i]] : -1;
        }

        return new Mesh
        {
            Dimension = dimension,
            Coordinates = vertices.Coordinates,
            Shapes = shapes,
            Stride = stride,
            CellVertices = cellVertices,
            CellLabels = [],
            MarkedFaces = [],
            Bends = content.Middles is null ? null : new Triple[]?[cells.Count],
        };
    }

    private (int[] Labels, GroupTable Regions) LabelCells()
    {
        var counter = new GroupCounter(content, dimension, findings);
        for (int cell = 0; cell < cells.Count; cell++) counter.Add(cells[cell].TagSet);
        var (regions, labelOfSet) = counter.Finish();
        var labels = new int[cells.Count];
        for (int cell = 0; cell < cells.Count; cell++) labels[cell] = labelOfSet[cells[cell].TagSet];
        return (labels, regions);
    }

    private Triple[]? BendsOf(int cell, VertexTable table, bool mirrored)
    {
        if (content.Middles is null) return null;
        Span<int> nodes = stackalloc int[cells.CornersOf(cell).Length];
        cells.CornersOf(cell).CopyTo(nodes);
        if (mirrored) Mirror(cells[cell].Shape, nodes);
        return content.Middles.BendsOf(cells[cell].Shape, nodes) is { } bends ? [.. bends.Select(table.Project)] : null;
    }

    // Bends the cells, mirrors those that are inside out, and returns the measure of them all.
    private double Orient(Mesh mesh, VertexTable table)
    {
        Span<double> corners = stackalloc double[mesh.Stride * dimension];
        double measure = 0, lost = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var shape = mesh.Shapes[cell];
            var vertices = mesh.CellVertices.AsSpan(cell * mesh.Stride, mesh.Reference(cell).Vertices.Length);
            for (int i = 0; i < vertices.Length; i++)
                for (int axis = 0; axis < dimension; axis++) corners[i * dimension + axis] = mesh.Coordinates[vertices[i] * dimension + axis];

            var bends = BendsOf(cell, table, mirrored: false);
            var own = corners[..(vertices.Length * dimension)];
            double size = bends is null ? CellVolume.Signed(shape, own) : CurvedVolume.Signed(shape, own, bends);
            if (bends is not null && double.IsNaN(size)) throw Refusal(mesh, cell, Inverted);
            if (size == 0) throw Refusal(mesh, cell, "has zero size. Remove doubled points with Coherence, or mesh again with Mesh.Optimize = 1 or another Mesh.Algorithm.");
            if (double.IsNaN(size))
            {
                throw Refusal(
                    mesh, cell, "is tangled or not convex: its Jacobian vanishes or changes sign. Mesh again with Mesh.Smoothing = 10 or smaller cells, or without Recombine.");
            }

            if (size < 0) Mirror(shape, vertices);
            if (bends is not null) mesh.Bends![cell] = size < 0 ? BendsOf(cell, table, mirrored: true) : bends;

            // Kahan's sum keeps millions of cells from blurring the last digits.
            double term = Math.Abs(size) - lost, sum = measure + term;
            (lost, measure) = (sum - measure - term, sum);
        }

        return measure;
    }

    private InputException? FindOverlap(Mesh mesh, FaceNeighbours neighbours)
    {
        if (neighbours.Overused != FaceNeighbours.None)
            return Refusal(mesh, neighbours.Overused / neighbours.SidesPerCell, $"has a face that three or more cells share, so parts of the mesh overlap. {Join}");
        if (SplitFaces.Find(mesh, neighbours) is int split) return Refusal(mesh, split, Split);
        if (MeshChecks.FindFold(mesh, neighbours) is not var (cell, other)) return null;
        return Refusal(
            mesh, cell, $"overlaps its neighbour, element {cells[other].Tag}: the mesh is tangled. Mesh again with smaller cells or another Mesh.Algorithm; "
            + "if two parts overlap, join them with BooleanFragments.");
    }

    private void WarnOfGaps(Mesh mesh, MarkedFace[] faces, FaceNeighbours neighbours)
    {
        if (MeshChecks.FindCoincidentVertices(mesh, faces) is ( > 0 and int count, int first))
            findings.Warn($"nodes lie on top of others ({count} in all, the first at {Place(mesh, first)}), and nothing flows across the seam. {Join}");
        else if (SeamFinder.Find(mesh, faces) is int vertex)
            findings.Warn($"cells touch at {Place(mesh, vertex)} without sharing a face, as beside a hanging node, and nothing flows between them. {Join}");
        else if (MeshChecks.CountPieces(mesh, neighbours) is > 1 and int pieces)
            findings.Warn($"the mesh falls into {pieces} pieces that share no face, and no flux crosses between them. {Join}");
    }

    private InputException Refusal(Mesh mesh, int cell, string cause) =>
        findings.Error($"element {cells[cell].Tag}, at {Place(mesh, mesh.VerticesOf(cell)[0])}, {cause}", cells[cell].Line);

    // In the file's units, in which Gmsh shows it.
    private string Place(Mesh mesh, int vertex) => Findings.Point(mesh.Position(vertex).ToArray().Select(x => x / scale));
}
