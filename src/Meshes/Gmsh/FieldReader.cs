using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>A finite number for each cell of a mesh, or for each vertex.</summary>
internal sealed record MeshField(Mesh Mesh, MeshSummary Summary, double[] Values, bool IsNodal);

/// <summary>Reads a field of a Gmsh file, with the mesh that it lies on.</summary>
internal static class FieldReader
{
    /// <param name="meshPath">The mesh for a file that holds data alone, if there is one.</param>
    public static MeshField Read(string path, FieldChoice choice, double scale, string? meshPath) =>
        GmshReader.Open(path, stream => Read(stream, path, choice, scale, meshPath));

    /// <param name="name">Stands for the stream in messages.</param>
    public static MeshField Read(Stream stream, string name, FieldChoice choice, double scale, string? meshPath)
    {
        var findings = new Findings(name);
        var scanner = new MshScanner(stream, findings);
        var field = new FieldSections(choice, scanner, findings);
        var content = new MshParser(scanner, findings, field).Parse();
        field.RequireFound();
        if (content.Nodes is null)
        {
            content = meshPath is null
                ? throw findings.Error("the file has no mesh. Its numbers can then only refer to a .msh file that [mesh] names.")
                : GmshReader.Open(meshPath, mesh => new MshParser(new MshScanner(mesh, new Findings(meshPath)), new(meshPath)).Parse());
        }

        var builder = new MeshBuilder(content, scale, findings);
        var (mesh, _, summary, _) = builder.Build();
        bool isNodal = field.IsNodal == true;
        double[] values = isNodal ? AtVertices(field.Values, content.Nodes!, builder, mesh) : InCells(field.Values, builder, mesh);
        if (FindMissed(mesh, values, isNodal) is not (int cell, int count))
            return new MeshField(mesh, summary, values, isNodal);
        string place = (1 / scale * mesh.Centre(cell)).Describe(mesh.Dimension);
        throw findings.Error(
            $"{Names.Quote(choice.Name)} has no finite value for {(isNodal ? "a corner of " : "")}element {builder.TagOf(cell)}, "
            + $"at {place}. It misses {count} of the {mesh.CellCount} cells, and must cover them all.");
    }

    private static double[] InCells(Dictionary<long, double> byTag, MeshBuilder builder, Mesh mesh) =>
        [.. Enumerable.Range(0, mesh.CellCount).Select(cell => byTag.GetValueOrDefault(builder.TagOf(cell), double.NaN))];

    private static double[] AtVertices(Dictionary<long, double> byTag, NodeTable nodes, MeshBuilder builder, Mesh mesh)
    {
        var values = new double[mesh.VertexCount];
        Array.Fill(values, double.NaN);
        foreach (var (tag, value) in byTag)
        {
            if (nodes.IndexOf(tag) is >= 0 and int node && builder.VertexOfNode[node] is >= 0 and int vertex)
                values[vertex] = value;
        }

        return values;
    }

    private static (int First, int Count)? FindMissed(Mesh mesh, double[] values, bool isNodal)
    {
        if (Array.TrueForAll(values, double.IsFinite))
            return null;
        bool IsMissed(int cell) => (isNodal ? mesh.VerticesOf(cell).ToArray() : [cell]).Any(index => !double.IsFinite(values[index]));
        int[] missed = [.. Enumerable.Range(0, mesh.CellCount).Where(IsMissed)];
        return (missed[0], missed.Length);
    }
}
