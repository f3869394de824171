using System.Text;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Meshes.Gmsh;

namespace SplitLsq.Unit.Gmsh;

/// <summary>Small files in a short notation, and what the tests ask of a mesh.</summary>
internal static class Msh
{
    public const string SquareNodes = "0 0 0; 1 0 0; 1 1 0; 0 1 0";

    /// <summary>An ASCII file of format 2.2. Nodes and elements are numbered from 1.</summary>
    /// <param name="nodes">"x y z; …"</param>
    /// <param name="elements">"type group: nodes; …"</param>
    /// <param name="names">Lines of $PhysicalNames, which comes last.</param>
    public static string Text(string nodes, string elements, params string[] names)
    {
        var nodeLines = nodes.Split("; ").Select((node, i) => $"{i + 1} {node}");
        var elementLines = elements.Split("; ").Select((element, i) => $"{i + 1} {element.Insert(element.IndexOf(' '), " 2").Replace(":", " 1")}");
        return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + Section("Nodes", [.. nodeLines]) + Section("Elements", [.. elementLines]) + Section("PhysicalNames", names);

        static string Section(string name, string[] lines) => $"${name}\n{lines.Length}\n{string.Concat(lines.Select(line => line + "\n"))}$End{name}\n";
    }

    public static GmshMesh Read(byte[] bytes, double scale = 1) => GmshReader.Read(new MemoryStream(bytes), "part.msh", scale);

    public static GmshMesh Read(string text, double scale = 1) => Read(Encoding.UTF8.GetBytes(text), scale);

    public static string Refusal(string text) => Assert.Single(Assert.Throws<InputException>(() => Read(text)).Errors);

    /// <summary>"name=count" of each group, with "/inner" where it has inner faces.</summary>
    public static string Counts(GroupTable table) =>
        string.Join(' ', table.Groups.Select(group => $"{group.Name}={group.Count}" + (group.InnerCount > 0 ? $"/{group.InnerCount}" : "")));

    public static double[] Centre(Mesh mesh, int cell) => Mean(mesh, mesh.VerticesOf(cell).ToArray());

    /// <summary>
    /// Checks the contract of a mesh. By the divergence theorem the boundary encloses the measure only if every cell
    /// at it is positively oriented, and every face of it is listed once.
    /// </summary>
    public static void AssertSound(GmshMesh read)
    {
        var (mesh, _, summary, _) = read;
        Assert.Equal(Enumerable.Range(0, mesh.VertexCount), mesh.CellVertices.Where(vertex => vertex >= 0).Distinct().Order());
        double enclosed = mesh.MarkedFaces.Where(face => !face.IsInner).Sum(face => Moment(mesh, face)) / mesh.Dimension;
        Assert.Equal(1, enclosed / summary.Measure, 1e-10);
        AssertLabels(summary.Regions, mesh.CellLabels);
        AssertLabels(summary.Boundaries, [.. mesh.MarkedFaces.Select(face => face.Label)]);
    }

    private static void AssertLabels(GroupTable table, int[] labels)
    {
        Assert.Empty(table.Labels[0]);
        Assert.Equal(Enumerable.Range(0, table.Labels.Count), labels.Append(0).Distinct().Order());
        Assert.Equal(labels.Count(label => label == 0), table.Unlabelled);
        Assert.Equal(table.Groups.Select(group => group.Count), table.Groups.Select((_, group) => labels.LongCount(label => table.Labels[label].Contains(group))));
    }

    // The integral of x·n over a face. A bilinear face bounds the same volume as the four triangles about its centre.
    private static double Moment(Mesh mesh, MarkedFace face)
    {
        int[] vertices = [.. mesh.Reference(face.Cell).Faces[face.Face].Select(corner => mesh.VerticesOf(face.Cell)[corner])];
        double[][] p = [.. vertices.Select(vertex => mesh.Position(vertex).ToArray())];
        if (mesh.Dimension == 1) return p[0][0] * (2 * face.Face - 1);
        if (mesh.Dimension == 2) return p[0][0] * p[1][1] - p[0][1] * p[1][0];
        double[] c = Mean(mesh, vertices);
        return p.Zip([.. p[1..], p[0]], (a, b) => Enumerable.Range(0, 3).Sum(i => c[i] * (a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]))).Sum() / 2;
    }

    private static double[] Mean(Mesh mesh, int[] vertices) =>
        [.. Enumerable.Range(0, mesh.Dimension).Select(axis => vertices.Average(vertex => mesh.Position(vertex)[axis]))];
}
