using System.Globalization;
using System.Text;
using SplitLsq.Memory;
using SplitLsq.Meshes;
using SplitLsq.Platform;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Reports.Vtk;

/// <summary>
/// Writes one rank's snapshots as VTK unstructured grids with raw appended data. The header and the geometry are
/// prepared once, and the fields go from the snapshot's own arrays straight to the file.
/// </summary>
internal sealed class PieceWriter
{
    private readonly List<DataArray> arrays = [];
    private readonly byte[] header;
    private readonly long length;

    public PieceWriter(Snapshot first)
    {
        var mesh = first.Mesh;
        var rank = new int[mesh.CellCount];
        Array.Fill(rank, first.Rank);
        double[] points = PointsOf(mesh);
        var (connectivity, offsets, types) = CellsOf(mesh);

        if (first.Only != SolvedHalf.Flux) arrays.Add(new("PointData", "u", "Float64", 1, s => Bytes(s.U)));
        if (first.Only != SolvedHalf.U) arrays.Add(new("CellData", "flux", "Float64", 3, s => Bytes(s.Flux)));
        if (first.Only is null) arrays.Add(new("CellData", "estimate", "Float64", 1, s => Bytes(s.Estimate)));
        if (first.UCell is not null) arrays.Add(new("CellData", "u_cell", "Float64", 1, s => Bytes(s.UCell)));
        if (first.Gradient is not null) arrays.Add(new("CellData", "gradient", "Float64", 3, s => Bytes(s.Gradient)));
        if (first.Melted is not null) arrays.Add(new("CellData", "melted", "Float64", 1, s => Bytes(s.Melted)));
        arrays.Add(new("CellData", "region", "Int32", 1, s => Bytes(s.Region)));
        arrays.Add(new("CellData", "rank", "Int32", 1, _ => Bytes(rank)));
        arrays.Add(new("CellData", "flux_rank", "Int32", 1, s => Bytes(s.FluxRank)));
        arrays.Add(new("Points", "points", "Float64", 3, _ => Bytes(points)));
        arrays.Add(new("Cells", "connectivity", "Int32", 1, _ => Bytes(connectivity)));
        arrays.Add(new("Cells", "offsets", "Int32", 1, _ => Bytes(offsets)));
        arrays.Add(new("Cells", "types", "UInt8", 1, _ => RawBytes.Of(types)));

        header = Encoding.UTF8.GetBytes(
            $"{Opening("UnstructuredGrid")}  <UnstructuredGrid>\n"
            + $"    <Piece NumberOfPoints=\"{Text(mesh.VertexCount)}\" NumberOfCells=\"{Text(mesh.CellCount)}\">\n"
            + $"{Declarations(first)}    </Piece>\n  </UnstructuredGrid>\n  <AppendedData encoding=\"raw\">\n_");
        length = header.Length + Closing.Length;
        foreach (var array in arrays) length += sizeof(long) + array.Content(first).Length;
    }

    private delegate RawBytes Content(Snapshot snapshot);

    private static ReadOnlySpan<byte> Closing => "\n  </AppendedData>\n</VTKFile>\n"u8;

    /// <summary>The first two lines of any VTK file.</summary>
    public static string Opening(string type) =>
        $"<?xml version=\"1.0\"?>\n<VTKFile type=\"{type}\" version=\"1.0\" "
        + $"byte_order=\"{(BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian")}\" header_type=\"UInt64\">\n";

    public void Write(string path, Snapshot snapshot)
    {
        // Reserving the space at once makes the write a quarter faster on ext4.
        using var file = new FileStream(path, new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, PreallocationSize = length });
        file.Write(header);
        foreach (var array in arrays)
        {
            var content = array.Content(snapshot);
            file.Write(BitConverter.GetBytes(content.Length));
            foreach (var bytes in content) file.Write(bytes);
        }

        file.Write(Closing);
        Host.Current.CheckWritten(file);
    }

    /// <summary>The .pvtu that joins the pieces of one frame.</summary>
    public byte[] Index(double time, string[] pieces)
    {
        var text = new StringBuilder(Opening("PUnstructuredGrid"));
        text.Append("  <PUnstructuredGrid GhostLevel=\"0\">\n      <FieldData>\n")
            .Append("        <DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">")
            .Append(time.ToString(CultureInfo.InvariantCulture))
            .Append("</DataArray>\n      </FieldData>\n")
            .Append(Declarations(null));
        foreach (string piece in pieces) text.Append("      <Piece Source=\"").Append(piece).Append("\"/>\n");
        return Encoding.UTF8.GetBytes(text.Append("  </PUnstructuredGrid>\n</VTKFile>\n").ToString());
    }

    private static RawBytes Bytes(double[]? values) => RawBytes.Of(values);

    private static RawBytes Bytes(int[] values) => RawBytes.Of(values);

    private static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    private static double[] PointsOf(Mesh mesh)
    {
        if (mesh.Dimension == 3) return mesh.Coordinates;
        var points = new double[3 * mesh.VertexCount];
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++) mesh.Position(vertex).CopyTo(points.AsSpan(3 * vertex));
        return points;
    }

    private static (int[] Connectivity, int[] Offsets, byte[] Types) CellsOf(Mesh mesh)
    {
        // VTK's numbers for the shapes, in the order of CellShape.
        ReadOnlySpan<byte> codes = [1, 3, 5, 9, 10, 12, 13];
        var offsets = new int[mesh.CellCount];
        var types = new byte[mesh.CellCount];
        int end = 0;
        for (int cell = 0; cell < types.Length; cell++)
        {
            offsets[cell] = end += mesh.Reference(cell).Vertices.Length;
            types[cell] = codes[(int)mesh.Shapes[cell]];
        }

        if (end == mesh.CellVertices.Length && !mesh.Shapes.Contains(CellShape.Prism)) return (mesh.CellVertices, offsets, types);
        int[] connectivity = Array.FindAll(mesh.CellVertices, vertex => vertex >= 0);
        for (int cell = 0; cell < types.Length; cell++)
        {
            // The triangles of VTK's wedge turn the other way than Gmsh's.
            if (mesh.Shapes[cell] != CellShape.Prism) continue;
            connectivity.AsSpan(offsets[cell] - 5, 2).Reverse();
            connectivity.AsSpan(offsets[cell] - 2, 2).Reverse();
        }

        return (connectivity, offsets, types);
    }

    // For a piece, with the offset of each array; without one, in the form that an index repeats.
    private string Declarations(Snapshot? piece)
    {
        string prefix = piece is null ? "P" : "";
        var text = new StringBuilder();
        long offset = 0;
        foreach (string section in new[] { "PointData", "CellData", "Points", "Cells" })
        {
            if (piece is null && section == "Cells") break;
            string active = section switch { "PointData" => " Scalars=\"u\"", "CellData" => " Vectors=\"flux\"", _ => "" };
            text.Append("      <" + prefix + section + active + ">\n");
            foreach (var array in arrays.FindAll(array => array.Section == section))
            {
                string place = piece is null ? "" : $" format=\"appended\" offset=\"{Text(offset)}\"";
                text.Append("        <" + prefix + $"DataArray type=\"{array.Type}\" Name=\"{array.Name}\" NumberOfComponents=\"{Text(array.Components)}\"{place}/>\n");
                if (piece is not null) offset += sizeof(long) + array.Content(piece).Length;
            }

            text.Append("      </" + prefix + section + ">\n");
        }

        return text.ToString();
    }

    private sealed record DataArray(string Section, string Name, string Type, int Components, Content Content);
}
