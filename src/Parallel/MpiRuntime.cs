namespace SplitLsq.Parallel;

/// <summary>Starts MPI once per process, with the library that matches the launcher. Without a launcher it loads nothing.</summary>
internal static class MpiRuntime
{
    private static ITransport? transport;
    private static Communicator? world;

    /// <summary>Whether this process may be one of several. That is known without MPI.</summary>
    public static bool IsLaunched => LaunchEnvironment.Current.Size != 1;

    /// <summary>This process's rank: as the launcher announces it, until MPI has started.</summary>
    public static int Rank => world?.Rank ?? (IsLaunched ? LaunchEnvironment.Current.Rank : 0);

    /// <summary>The library in use, or "none".</summary>
    public static string Version => transport?.Version ?? "none";

    /// <summary>All the ranks of the job. Collective the first time.</summary>
    public static Communicator World => world ?? Start(ThreadSupport.Funneled);

    /// <summary>Collective, and called once. <see cref="Finish"/> must be called on the same thread.</summary>
    public static Communicator Start(ThreadSupport threads)
    {
        if (!IsLaunched) return world = Communicator.Alone();
        transport = Connect(LaunchEnvironment.Current, threads);
        return world = new Communicator(new ProgressEngine(transport));
    }

    /// <summary>Collective. Ends MPI, if it was started.</summary>
    public static void Finish()
    {
        // Over TCP, MPICH 4.0 with UCX hangs if a rank answers another's request to disconnect before it has made its own
        // (github.com/pmodels/mpich/pull/6596). So all ranks first fall silent together.
        if (transport is MpichTransport && LaunchEnvironment.SpansMachines(transport.Size))
        {
            World.Barrier();
            Thread.Sleep(TimeSpan.FromSeconds(0.5));
        }

        transport?.Finish();
        transport = null;
    }

    private static ITransport Connect(LaunchEnvironment launch, ThreadSupport threads)
    {
        var library = MpiLibrary.ForRank(launch) ?? throw new MpiException(
            $"The launcher needs {(launch.ServesBoth ? "MPI" : MpiLibrary.NameOf(launch.Family))}, but its library did not load "
            + $"(tried {string.Join(", ", MpiLibrary.Names(launch.Family))}). "
            + $"Install it, load its module, or name its file in {MpiLibrary.Override}.");

        ITransport started = library.Family == MpiFamily.OpenMpi
            ? new OpenMpiTransport(library, threads)
            : new MpichTransport(library, threads);
        if (launch.Size is null ? started.Size >= launch.FewestRanks : started.Size == launch.Size) return started;
        started.Finish();
        throw new MpiException(
            $"The launcher started {(launch.Size is null ? "at least " : "")}{launch.FewestRanks} ranks, "
            + $"but {started.Version} ({library.File}) sees {started.Size}. Use the mpiexec of that library. With srun, add --mpi=pmi2 "
            + "for MPICH, --mpi=pmix for Open MPI or --mpi=cray_shasta for Cray MPICH; "
            + "Intel MPI needs --mpi=pmi2, and the path of Slurm's libpmi2.so in I_MPI_PMI_LIBRARY.");
    }
}
