using System.Globalization;
using System.Text;
using SplitLsq.Algebra;
using SplitLsq.Meshes;
using SplitLsq.Meshes.Gmsh;
using SplitLsq.Parallel;
using SplitLsq.Partition;

namespace SplitLsq.Reports;

/// <summary>Writes a mesh that is spread over the ranks as one Gmsh file of version 2.2. Rank 0 passes the text on in short pieces.</summary>
internal sealed class MshFile
{
    private const int LinesAtOnce = 20_000;

    private readonly Mesh mesh;
    private readonly Communicator ranks;
    private readonly MeshSummary summary;
    private readonly double scale;
    private readonly Triple[][] pointsOfShape = new Triple[ReferenceCell.ShapeCount][];
    private readonly Dictionary<(CellShape Shape, int Face), (int Type, int[] Nodes)> kinds = [];
    private readonly CellUnknowns nodes;

    private MshFile(MeshPart part, MeshSummary summary, double scale)
    {
        (mesh, ranks) = (part.Mesh, part.Ranks);
        this.summary = summary;
        this.scale = scale;
        foreach (var reference in part.Shapes.Select(ReferenceCell.Of))
        {
            Triple[] corners = reference.Corners();
            var points = pointsOfShape[(int)reference.Shape] = NodesOf(reference.Shape, corners);
            kinds[(reference.Shape, -1)] = KindOf(reference.Shape, corners, points);
            for (int face = 0; face < reference.Faces.Length; face++)
                kinds[(reference.Shape, face)] = KindOf(reference.FaceShapes[face], Array.ConvertAll(reference.Faces[face], at => corners[at]), points);
        }

        nodes = NodeNumbering.Number(part, shape => pointsOfShape[(int)shape]);
    }

    /// <summary>Collective.</summary>
    /// <param name="scale">What the reader will multiply the coordinates by.</param>
    public static void Write(string path, MeshPart part, MeshSummary summary, double scale)
    {
        var file = new MshFile(part, summary, scale);
        if (part.Ranks.IsRoot) AtomicFile.Write(path, file, static (stream, content) => content.WriteTo(stream));
        else file.WriteTo(Stream.Null);
    }

    private static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    private static IEnumerable<string> Names(GroupTable table, int dimension) =>
        table.Groups.Select(group => FormattableString.Invariant($"{dimension} {group.Number} \"{group.Name.ReplaceLineEndings(" ")}\""));

    // In Gmsh's order.
    private Triple[] NodesOf(CellShape shape, Triple[] corners)
    {
        if (!summary.IsCurved) return corners;
        Triple Mean(IReadOnlyCollection<int> some) => 1.0 / some.Count * some.Aggregate(default(Triple), (sum, corner) => sum + corners[corner]);
        var type = new ElementType(shape, 2, 0);
        int[][] inner = shape == CellShape.Hexahedron ? [[0, 1, 2, 3, 4, 5, 6, 7]] : [];
        return [.. corners, .. type.Edges.Concat(type.Quadrilaterals).Concat(inner).Select(Mean)];
    }

    private (int Type, int[] Nodes) KindOf(CellShape shape, Triple[] corners, Triple[] ofCell)
    {
        int[] own = Array.ConvertAll(NodesOf(shape, corners), point => Array.IndexOf(ofCell, point));
        return (new ElementType(shape, own.Length > corners.Length ? 2 : 1, own.Length).Number, own);
    }

    private void WriteTo(Stream file)
    {
        void Put(params IEnumerable<string> lines) => file.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n"))));
        string[] names = [.. Names(summary.Boundaries, mesh.Dimension - 1), .. Names(summary.Regions, mesh.Dimension)];
        Put(["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$PhysicalNames", $"{names.Length}", .. names, "$EndPhysicalNames"]);
        Put("$Nodes", $"{nodes.Map.Global}");
        Relay(NodeLines(), file);

        long[] counts = ranks.AllGather([Elements().LongCount()]);
        long first = 1 + counts.Take(ranks.Rank).Sum();
        Put("$EndNodes", "$Elements", $"{counts.Sum()}");
        Relay(Elements().Select((element, index) => ElementLine(first + index, element)), file);
        Put("$EndElements");
        if (summary.Repeats.Length > 0) Put(["$Periodic", $"{summary.Repeats.Length}", .. summary.Repeats.Select(Link), "$EndPeriodic"]);
    }

    private void Relay(IEnumerable<string> lines, Stream file)
    {
        foreach (string[] some in lines.Chunk(LinesAtOnce))
        {
            byte[] text = Encoding.ASCII.GetBytes(string.Concat(some));
            if (ranks.IsRoot) file.Write(text);
            else ranks.SendArray(text, 0);
        }

        if (!ranks.IsRoot) ranks.SendArray<byte>([], 0);
        for (int rank = 1; ranks.IsRoot && rank < ranks.Size; rank++)
            while (ranks.ReceiveArray<byte>(rank) is [_, ..] text) file.Write(text);
    }

    private IEnumerable<string> NodeLines()
    {
        var places = new Triple[nodes.Map.Local];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var points = pointsOfShape[(int)mesh.Shapes[cell]];
            var corners = mesh.VerticesOf(cell);
            for (int node = 0; node < points.Length; node++)
                places[nodes.Of(cell)[node]] = node < corners.Length ? mesh.Vertex(corners[node]) : mesh.PointAt(cell, points[node]);
        }

        return places.Take(nodes.Map.Owned).Select((place, node) =>
            $"{nodes.Map.First + node + 1} {Text(place.X / scale)} {Text(place.Y / scale)} {Text(place.Z / scale)}\n");
    }

    // An element is repeated for each of its groups. A face in no group is left out, and a cell in none is in group 0.
    private IEnumerable<Element> Elements()
    {
        foreach (var face in mesh.MarkedFaces)
        {
            foreach (int group in summary.Boundaries.Labels[face.Label])
                yield return new Element(face.Cell, face.Face, summary.Boundaries.Groups[group].Number, face.Label);
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            int label = mesh.CellLabels[cell];
            if (label == 0) yield return new Element(cell, -1, 0, label);
            foreach (int group in summary.Regions.Labels[label]) yield return new Element(cell, -1, summary.Regions.Groups[group].Number, label);
        }
    }

    private string ElementLine(long tag, Element element)
    {
        (int type, int[] own) = kinds[(mesh.Shapes[element.Cell], element.Face)];
        long[] tags = Array.ConvertAll(own, node => nodes.Map.GlobalIndex(nodes.Of(element.Cell)[node]) + 1);
        return $"{tag} {type} 2 {element.Group} {element.Label + 1} {string.Join(' ', tags)}\n";
    }

    // Only the motion is needed, as faces are paired by their places.
    private string Link(RigidMotion motion)
    {
        Triple[] columns = [motion.Turn.AlongX, motion.Turn.AlongY, motion.Turn.AlongZ, 1 / scale * motion.Shift];
        var entries = Enumerable.Range(0, 3).SelectMany(row => columns.Select(column => Text(column[row])));
        return $"{mesh.Dimension - 1} 0 0\nAffine {string.Join(' ', entries)} 0 0 0 1\n0";
    }

    /// <param name="Face">-1 for the cell itself.</param>
    private readonly record struct Element(int Cell, int Face, int Group, int Label);
}
