using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace SplitLsq.Parallel;

/// <summary>The two binary interfaces that MPI libraries have.</summary>
internal enum MpiFamily
{
    Mpich,
    OpenMpi,
}

/// <summary>Finds and loads an MPI library.</summary>
internal static unsafe partial class MpiLibrary
{
    /// <summary>The environment variable that names a library file in place of the usual ones.</summary>
    public const string Override = "SPLITLSQ_MPI_LIBRARY";

    private const int LongestVersion = 8192;

    /// <summary>The files to try for a family, in order.</summary>
    public static string[] Candidates(MpiFamily family) =>
        Environment.GetEnvironmentVariable(Override) is { Length: > 0 } path ? [path]
        : family == MpiFamily.Mpich ? ["libmpich.so.12", "libmpi.so.12", "libmpich.so", "libmpi.12.dylib"]
        : ["libmpi.so.40", "libmpi.so", "libmpi.40.dylib"];

    /// <summary>Loads a library of the family without starting MPI. Returns 0 when there is none.</summary>
    public static nint TryLoad(MpiFamily family)
    {
        foreach (string name in Candidates(family))
        {
            if (NativeLibrary.TryLoad(name, out nint library)
                && NativeLibrary.TryGetExport(library, "MPI_Isend", out _)
                && NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out _) == (family == MpiFamily.OpenMpi))
            {
                return library;
            }
        }

        return 0;
    }

    /// <summary>A short name and version, such as "Open MPI 4.1.4". It may be asked before MPI starts.</summary>
    public static string VersionOf(nint library)
    {
        byte* text = stackalloc byte[LongestVersion];
        int length;
        Check(((delegate* unmanaged<byte*, int*, int>)NativeLibrary.GetExport(library, "MPI_Get_library_version"))(text, &length));
        string firstLine = Marshal.PtrToStringUTF8((nint)text)!.Split('\n', ',')[0];
        return VersionWord().Replace(firstLine, " ").Trim();
    }

    public static void Check(int status)
    {
        if (status != 0) throw new MpiException($"An MPI call failed with code {status}.");
    }

    [GeneratedRegex(@"\s+(Version\s*:\s*|v(?=\d))")]
    private static partial Regex VersionWord();
}

/// <summary>MPI is missing, does not match its launcher, or has failed.</summary>
internal sealed class MpiException(string message) : Exception(message);
