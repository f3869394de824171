using System.Globalization;
using SplitLsq.Platform;

namespace SplitLsq.Parallel;

/// <summary>What the launcher that started this process says in the environment.</summary>
/// <param name="Size">Null if it does not say, so that MPI must be asked.</param>
/// <param name="Family">The MPI that most likely goes with it.</param>
/// <param name="ServesBoth">Whether the other family can join it too.</param>
internal sealed record LaunchEnvironment(int Rank, int? Size, MpiFamily Family, bool ServesBoth = false)
{
    private static readonly LaunchEnvironment Alone = new(0, 1, MpiFamily.Mpich);

    public static LaunchEnvironment Current { get; } = Read();

    /// <summary>Whether this process descends from the shell of 'srun --pty'. That step's other tasks will never call MPI.</summary>
    public static bool InSlurmShell
    {
        get
        {
            if (Number("SLURM_PTY_PORT") is null || Number("SLURM_PROCID") > 0) return false;

            // A step that is started from that shell inherits the variable, but its tasks have no terminal.
            return Number("SLURM_TASK_PID") is not int task || (task != Environment.ProcessId && ProcFiles.HasTerminal(task) != false);
        }
    }

    /// <summary>The job has at least so many ranks, whatever MPI says.</summary>
    public int FewestRanks => Size ?? Math.Max(Rank + 1, Number("MPI_LOCALNRANKS") ?? Number("PALS_LOCAL_SIZE") ?? 1);

    public static bool SpansMachines(int size) =>
        (Number("MPI_LOCALNRANKS") ?? Number("PALS_LOCAL_SIZE")) is int local ? local < size : Number("SLURM_STEP_NUM_NODES") > 1;

    // An mpiexec may run inside a step of Slurm and pass on its variables, so the innermost launcher comes first.
    private static LaunchEnvironment Read()
    {
        if (Number("OMPI_COMM_WORLD_SIZE") is int size) return new(Number("OMPI_COMM_WORLD_RANK") ?? 0, size, MpiFamily.OpenMpi);
        if (Number("PMI_ID") is int id && Text("PMI_PORT") is not null) return new(id, null, MpiFamily.Mpich);

        int? pmixRank = Number("PMIX_RANK");
        bool isSlurmsPmix = Text("PMIX_NAMESPACE")?.StartsWith("slurm.", StringComparison.Ordinal) ?? true;
        if (pmixRank is int rank && !isSlurmsPmix && Number("MPI_LOCALNRANKS") is null)
            return new(rank, null, MpiFamily.OpenMpi, ServesBoth: true);
        if (InSlurmShell && Number("MPI_LOCALNRANKS") is null) return Alone;

        int? tasks = Number("SLURM_STEP_NUM_TASKS");
        if (Number("PMI_SIZE") is int pmiSize) return new(Number("PMI_RANK") ?? 0, pmiSize, MpiFamily.Mpich);
        if (pmixRank is not null) return new(pmixRank.Value, tasks, MpiFamily.OpenMpi, ServesBoth: true);
        if (tasks is not null) return new(Number("SLURM_PROCID") ?? 0, tasks, MpiFamily.Mpich, ServesBoth: true);
        return (Number("PALS_RANKID") ?? Number("PMI_RANK")) is int other ? new(other, null, MpiFamily.Mpich, ServesBoth: true) : Alone;
    }

    private static string? Text(string variable) => Environment.GetEnvironmentVariable(variable);

    private static int? Number(string variable) =>
        int.TryParse(Text(variable), CultureInfo.InvariantCulture, out int value) ? value : null;
}
