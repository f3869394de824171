using System.IO.Hashing;
using System.Text;
using SplitLsq.Checkpoints;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Meshes.Gmsh;
using SplitLsq.Parallel;
using SplitLsq.Reports;
using static System.FormattableString;

namespace SplitLsq.Runs;

/// <summary>
/// Rank 0's meshes from Gmsh. They are kept in the output folder, as another Gmsh need not make the same cells for a resumed run.
/// A section at the end of each file says what it was made from.
/// </summary>
/// <param name="folder">The output folder, if there is one.</param>
internal sealed class DrawnMeshes(string? folder, bool resume)
{
    /// <summary>The mesh that refining to a goal ends with, which is kept beside them.</summary>
    public const string RefinedName = "refined-mesh.msh";

    private const string StampEnd = "\n$EndSplitLsq\n";

    private readonly List<DrawnMesh> meshes = [];

    /// <summary>The second is for a flux mesh.</summary>
    public static IReadOnlyList<string> FileNames { get; } = ["drawn-mesh.msh", "drawn-mesh-2.msh"];

    private IEnumerable<string> KeptFiles => folder is null ? [] : FileNames.Select(name => Path.Combine(folder, name)).Where(File.Exists);

    private bool HasCheckpoint =>
        new CheckpointStore(Path.Combine(folder!, CheckpointStore.FolderName), Communicator.Alone()).Steps() is [_, ..];

    public GmshMesh Read(MeshFile file)
    {
        if (MeshFormats.KindOf(file.Path) != MeshFormat.Msh)
            meshes.Add(FindKept(file) ?? Draw(file));
        else if (IsInFolder(file.Path))
            throw new InputException($"{file.Path}: a run replaces this file of its output folder. Copy it elsewhere first.");
        else
            return GmshReader.Read(file.Path, file.Scale);
        return meshes[^1].Read(file.Scale);
    }

    /// <summary>Writes the meshes to the output folder, and lets go of them.</summary>
    public void Keep()
    {
        foreach (var (mesh, name) in meshes.Zip(FileNames))
            AtomicFile.Write(Path.Combine(folder!, name), mesh.Bytes);
        meshes.Clear();
    }

    private static DrawnMesh Draw(MeshFile file)
    {
        var mesh = GmshProgram.Mesh(file);
        return mesh with { Bytes = [.. mesh.Bytes, .. Encoding.UTF8.GetBytes(Settings(file) + Contents(file) + StampEnd)] };
    }

    private static string Settings(MeshFile file)
    {
        ulong name = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Path.GetFileName(file.Path)));
        return Invariant($"$SplitLsq\nname {name:x16}\nsize {file.Size ?? 0:R}\norder {file.Order ?? 0}\n");
    }

    private static string Contents(MeshFile file) =>
        Invariant($"contents {(File.Exists(file.Path) ? XxHash3.HashToUInt64(File.ReadAllBytes(file.Path)) : 0):x16}");

    private bool IsInFolder(string path) => folder is not null && File.Exists(path)
        && FileNames.Append(RefinedName).Any(name => Path.GetFullPath(Path.Combine(folder, name)) == Path.GetFullPath(path));

    private DrawnMesh? FindKept(MeshFile file)
    {
        foreach (string kept in resume && folder is not null && HasCheckpoint ? KeptFiles : [])
        {
            byte[] bytes = File.ReadAllBytes(kept);
            string stamp = Encoding.UTF8.GetString(bytes.AsSpan(Math.Max(0, bytes.Length - 200)));
            if (!stamp.Contains(Settings(file), StringComparison.Ordinal))
                continue;
            string changed = $"{file.Path} has changed since the run began, and the run goes on with the mesh that it had, {kept}. "
                + "To mesh it anew, replace --resume with --force.";
            return new DrawnMesh(kept, bytes, stamp.Contains(Contents(file), StringComparison.Ordinal) ? [] : [changed]);
        }

        return null;
    }
}
