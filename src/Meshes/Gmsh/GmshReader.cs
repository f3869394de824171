using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>A mesh as read from a file.</summary>
/// <param name="Warnings">Finished sentences on what was ignored or taken in a way that the user may not expect.</param>
internal sealed record GmshMesh(Mesh Mesh, FaceNeighbours Neighbours, MeshSummary Summary, IReadOnlyList<string> Warnings);

/// <summary>Reads Gmsh's formats 2.2, 4.0 and 4.1, ASCII or binary, in time and memory linear in the file's size.</summary>
internal static class GmshReader
{
    /// <param name="scale">Multiplies the coordinates.</param>
    /// <exception cref="InputException">The file cannot be read, or holds no sound mesh.</exception>
    public static GmshMesh Read(string path, double scale) => Open(path, stream => Read(stream, path, scale));

    /// <summary>Reads a file, and words the failure to open it.</summary>
    public static T Open<T>(string path, Func<Stream, T> read)
    {
        if (Directory.Exists(path)) throw new InputException($"{path}: this is a folder, not a mesh file.");
        if (!File.Exists(path)) throw new InputException($"{path}: the mesh file does not exist.");
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
            return stream.CanSeek ? read(stream) : throw new InputException($"{path}: the mesh must be an ordinary file, not a pipe.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the mesh file cannot be read. {failure.Message}");
        }
    }

    /// <param name="name">Stands for the stream in messages.</param>
    public static GmshMesh Read(Stream stream, string name, double scale)
    {
        var findings = new Findings(name);
        if (!(scale > 0 && double.IsFinite(scale))) throw findings.Error("the mesh's scale must be a positive number.");
        var content = new MshParser(new MshScanner(stream, findings), findings).Parse();
        return new MeshBuilder(content, scale, findings).Build();
    }
}
