using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using SplitLsq.Platform;

namespace SplitLsq.Parallel;

/// <summary>The two binary interfaces that MPI libraries have.</summary>
internal enum MpiFamily
{
    Mpich,
    OpenMpi,
}

/// <summary>An MPI library that is loaded, but need not have been started.</summary>
/// <param name="File">A path, or a name that the loader found by itself.</param>
internal sealed unsafe partial record MpiLibrary(nint Handle, string File, MpiFamily Family)
{
    /// <summary>The environment variable that names a library file in place of the usual ones.</summary>
    public const string Override = "SPLITLSQ_MPI_LIBRARY";

    private const int LongestVersion = 8192;

    // The programs whose children the ranks of an mpiexec are.
    private static readonly string[] Daemons = ["hydra_pmi_proxy", "mpiexec.gforker", "orterun", "orted", "prte", "prterun", "prted"];

    /// <summary>A short name and version, such as "Open MPI 4.1.4".</summary>
    public string Version
    {
        get
        {
            byte* text = stackalloc byte[LongestVersion];
            int length;
            Check(((delegate* unmanaged<byte*, int*, int>)NativeLibrary.GetExport(Handle, "MPI_Get_library_version"))(text, &length));
            string firstLine = Marshal.PtrToStringUTF8((nint)text)!.Split('\n', ',')[0];
            return VersionWord().Replace(firstLine, " ").Trim();
        }
    }

    /// <summary>Whether the user has named a library.</summary>
    public static bool IsChosen => Chosen is not null;

    private static string? Chosen => Environment.GetEnvironmentVariable(Override) is { Length: > 0 } path ? path : null;

    public static string NameOf(MpiFamily family) => family == MpiFamily.Mpich ? "MPICH" : "Open MPI";

    /// <summary>The files that are tried for a family.</summary>
    public static string[] Names(MpiFamily family) =>
        Chosen is { } path ? [path] : family == MpiFamily.Mpich ? Host.Current.Software.Mpich : Host.Current.Software.OpenMpi;

    /// <summary>A library of the family: the one installed with the launcher, or else the first on the library path.</summary>
    public static MpiLibrary? ForLauncher(string? launcher, MpiFamily family) =>
        First([.. FoldersBeside(launcher), .. SearchPath.LibraryFolders], [family]);

    /// <summary>The library for a rank. One that the user has named is taken whatever its family.</summary>
    public static MpiLibrary? ForRank(LaunchEnvironment launch)
    {
        var other = launch.Family == MpiFamily.Mpich ? MpiFamily.OpenMpi : MpiFamily.Mpich;
        string? daemon = ProcFiles.ParentProgram is { } parent && Daemons.Contains(Path.GetFileName(parent)) ? parent : null;
        string? onPath = SearchPath.Programs(Host.Current.Software.Launchers).FirstOrDefault();
        return First(
            [.. FoldersBeside(daemon), .. SearchPath.LibraryFolders, .. FoldersBeside(onPath)],
            launch.ServesBoth || Chosen is not null ? [launch.Family, other] : [launch.Family]);
    }

    public static void Check(int status)
    {
        if (status != 0) throw new MpiException($"An MPI call failed with code {status}.");
    }

    private static MpiLibrary? First(string[] folders, MpiFamily[] families)
    {
        foreach (string file in Chosen is { } path ? [path] : SearchPath.Libraries(folders, [.. families.SelectMany(Names)]))
        {
            if (!NativeLibrary.TryLoad(file, out nint handle) || !NativeLibrary.TryGetExport(handle, "MPI_Isend", out _)) continue;
            var family = NativeLibrary.TryGetExport(handle, "ompi_mpi_comm_world", out _) ? MpiFamily.OpenMpi : MpiFamily.Mpich;
            if (families.Contains(family)) return new MpiLibrary(handle, file, family);
        }

        return null;
    }

    // Links lead from a common folder, such as Homebrew's, into the installation. Intel MPI has lib/release, and Debian the last.
    private static string[] FoldersBeside(string? program)
    {
        if (program is null || !System.IO.File.Exists(program)) return [];
        string real = System.IO.File.ResolveLinkTarget(program, returnFinalTarget: true)?.FullName ?? program;
        string machine = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string[] folders = ["lib", "lib64", "lib/release", $"lib/{machine}-linux-gnu"];
        return Array.ConvertAll(folders, folder => Path.Combine(real, "..", "..", folder));
    }

    [GeneratedRegex(@"\s+(Version\s*:\s*|v(?=\d))")]
    private static partial Regex VersionWord();
}

/// <summary>MPI is missing, does not match its launcher, or has failed.</summary>
internal sealed class MpiException(string message) : Exception(message);
