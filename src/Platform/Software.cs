namespace SplitLsq.Platform;

/// <summary>The files of MPI and METIS on one system, the preferred first.</summary>
/// <param name="Mpich">The libraries that have MPICH's binary interface.</param>
/// <param name="LibraryPath">The environment variable by which a module puts its libraries first.</param>
/// <param name="OtherLibraryFolders">Where packages put libraries that the loader does not find.</param>
internal sealed record Software(
    string[] Launchers,
    string[] Mpich,
    string[] OpenMpi,
    string[] Metis,
    string LibraryPath,
    string[] OtherLibraryFolders,
    string HowToGetMpi,
    string HowToGetMetis)
{
    // Debian has both MPIs in one folder, and tells them apart by the suffix.
    private static readonly string[] UnixLaunchers = ["mpiexec.mpich", "mpiexec.hydra", "mpiexec.openmpi", "mpiexec", "mpirun"];

    public static Software Linux { get; } = new(
        UnixLaunchers,
        Mpich: ["libmpich.so.12", "libmpi.so.12", "libmpich.so"],
        OpenMpi: ["libmpi.so.40", "libmpi.so"],
        Metis: ["libmetis.so.5", "libmetis.so.0", "libmetis.so"],
        "LD_LIBRARY_PATH",
        OtherLibraryFolders: [],
        "on Debian or Ubuntu, 'sudo apt-get install mpich'",
        "on Debian or Ubuntu, 'sudo apt-get install libmetis5'");

    public static Software MacOS { get; } = new(
        UnixLaunchers,
        Mpich: ["libmpi.12.dylib"],
        OpenMpi: ["libmpi.40.dylib", "libmpi.dylib"],
        Metis: ["libmetis.dylib"],
        "DYLD_LIBRARY_PATH",
        OtherLibraryFolders: ["/opt/homebrew/lib", "/usr/local/lib"],
        "'brew install open-mpi'",
        "'brew install metis'");

    public static Software Windows { get; } = new(
        ["mpiexec.exe"],
        Mpich: ["msmpi.dll"],
        OpenMpi: [],
        Metis: ["metis.dll"],
        "PATH",
        OtherLibraryFolders: [],
        "Microsoft MPI, from msmpisetup.exe",
        "put metis.dll beside splitlsq.exe, or on the PATH");
}
