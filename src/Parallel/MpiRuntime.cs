using System.Globalization;

namespace SplitLsq.Parallel;

/// <summary>Starts MPI once per process, with the library that matches the launcher. Without a launcher it loads nothing.</summary>
internal static class MpiRuntime
{
    private static ITransport? transport;

    /// <summary>The number of ranks that the launcher's environment announces; 1 without a launcher.</summary>
    public static int LaunchedSize => Number("OMPI_COMM_WORLD_SIZE") ?? Number("PMI_SIZE") ?? Number("SLURM_STEP_NUM_TASKS") ?? Number("PALS_NRANKS") ?? 1;

    /// <summary>This process's rank as the launcher announces it, known even when MPI cannot start.</summary>
    public static int LaunchedRank => Number("OMPI_COMM_WORLD_RANK") ?? Number("PMI_RANK") ?? Number("PMIX_RANK") ?? Number("SLURM_PROCID") ?? Number("PALS_RANKID") ?? 0;

    /// <summary>The library in use, or "none".</summary>
    public static string Version => transport?.Version ?? "none";

    /// <summary>All the ranks of the job. Collective the first time.</summary>
    public static Communicator World => field ??= LaunchedSize > 1 ? new Communicator(new Mailroom(transport = Start())) : Communicator.Alone();

    private static bool SpansMachines => Number("MPI_LOCALNRANKS") is int local ? local < LaunchedSize : Number("SLURM_STEP_NUM_NODES") > 1;

    /// <summary>Collective. Ends MPI, if it was started.</summary>
    public static void Finish()
    {
        // Over TCP, MPICH 4.0 with UCX hangs if a rank answers another's request to disconnect before it has made its own
        // (github.com/pmodels/mpich/pull/6596). So all ranks first fall silent together.
        if (transport is MpichTransport && SpansMachines)
        {
            World.Barrier();
            Thread.Sleep(TimeSpan.FromSeconds(0.5));
        }

        transport?.Finish();
        transport = null;
    }

    private static ITransport Start()
    {
        // MPICH's launchers speak PMI. Under srun --mpi=pmix it is Open MPI that can join.
        bool openMpi = Number("OMPI_COMM_WORLD_SIZE") is not null || (Number("PMI_SIZE") is null && Number("PMIX_RANK") is not null);
        var family = openMpi ? MpiFamily.OpenMpi : MpiFamily.Mpich;
        nint library = MpiLibrary.TryLoad(family);
        if (library == 0)
        {
            throw new MpiException(
                $"The launcher needs {(openMpi ? "Open MPI" : "MPICH")}, but its library did not load (tried {string.Join(", ", MpiLibrary.Candidates(family))}). "
                + $"Install it, or name its file in {MpiLibrary.Override}.");
        }

        ITransport started = openMpi ? new OpenMpiTransport(library) : new MpichTransport(library);
        if (started.Size == LaunchedSize) return started;
        started.Finish();
        throw new MpiException(
            $"The launcher started {LaunchedSize} ranks, but {started.Version} sees {started.Size}. "
            + "Use the mpiexec of that library; with srun, add --mpi=pmi2 for MPICH or --mpi=pmix for Open MPI.");
    }

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int value) ? value : null;
}
