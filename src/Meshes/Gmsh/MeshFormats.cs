namespace SplitLsq.Meshes.Gmsh;

internal enum MeshFormat
{
    /// <summary>Gmsh's own mesh format, which needs no Gmsh.</summary>
    Msh,

    /// <summary>A .geo file.</summary>
    Script,

    /// <summary>A model from a CAD program.</summary>
    Cad,

    /// <summary>A mesh that Gmsh can convert.</summary>
    Foreign,
}

/// <summary>Tells what a mesh file is. Gmsh runs any file that it does not know as a script, so it gets only those listed here.</summary>
internal static class MeshFormats
{
    public static MeshFormat KindOf(string path)
    {
        var kind = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".geo" or ".geo_unrolled" => MeshFormat.Script,
            ".step" or ".stp" or ".iges" or ".igs" or ".brep" => MeshFormat.Cad,
            ".unv" or ".vtk" or ".med" or ".mesh" or ".bdf" or ".nas" or ".cgns" or ".diff" => MeshFormat.Foreign,
            _ => MeshFormat.Msh,
        };
        return kind != MeshFormat.Msh && HoldsMsh(path) ? MeshFormat.Msh : kind;
    }

    public static bool IsDrawing(string path) => KindOf(path) is MeshFormat.Script or MeshFormat.Cad;

    /// <summary>Reads a file of any kind.</summary>
    public static GmshMesh Read(MeshFile file) =>
        KindOf(file.Path) == MeshFormat.Msh ? GmshReader.Read(file.Path, file.Scale) : GmshProgram.Mesh(file).Read(file.Scale);

    private static bool HoldsMsh(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            Span<byte> start = stackalloc byte[4096];
            return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].IndexOf("$MeshFormat"u8) >= 0;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
