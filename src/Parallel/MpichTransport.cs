using System.Runtime.InteropServices;
using Mpi = MPI.Unsafe;

namespace SplitLsq.Parallel;

/// <summary>MPI.NET on a library with MPICH's ABI: MPICH, Intel MPI, MVAPICH, Cray MPICH or Microsoft MPI.</summary>
internal sealed unsafe class MpichTransport : ITransport
{
    private const int AnySource = -2;
    private const int SourceInStatus = 2;

    private readonly int world;

    public MpichTransport(MpiLibrary library, ThreadSupport threads)
    {
        // MPI.NET imports Microsoft MPI by name, and Microsoft MPI has MPICH's ABI.
        NativeLibrary.SetDllImportResolver(
            typeof(Mpi).Assembly,
            (name, _, _) => name.StartsWith("msmpi", StringComparison.Ordinal) ? library.Handle : 0);
        Version = library.Version;
        int argumentCount = 0;
        byte** arguments = null;
        MpiLibrary.Check(Mpi.MPI_Init_thread(ref argumentCount, ref arguments, (int)threads, out _));
        MpiLibrary.Check(Mpi.MPI_Comm_dup(Mpi.MPI_COMM_WORLD, out world));
        MpiLibrary.Check(Mpi.MPI_Comm_rank(world, out int rank));
        MpiLibrary.Check(Mpi.MPI_Comm_size(world, out int size));
        Rank = rank;
        Size = size;
    }

    public int Rank { get; }

    public int Size { get; }

    public string Version { get; }

    public nint StartSend(void* data, int bytes, int destination, int tag)
    {
        MpiLibrary.Check(Mpi.MPI_Isend((nint)data, bytes, Mpi.MPI_BYTE, destination, tag, world, out int request));
        return request;
    }

    public nint StartReceive(void* data, int bytes, int source, int tag)
    {
        MpiLibrary.Check(Mpi.MPI_Irecv((nint)data, bytes, Mpi.MPI_BYTE, source, tag, world, out int request));
        return request;
    }

    public bool Test(nint request)
    {
        int handle = (int)request;
        MpiLibrary.Check(Mpi.MPI_Test(ref handle, out int done, out _));
        return done != 0;
    }

    public void Cancel(nint request)
    {
        int handle = (int)request;
        MpiLibrary.Check(Mpi.MPI_Cancel(ref handle));
    }

    public bool Probe(int tag, out int source, out int bytes)
    {
        MpiLibrary.Check(Mpi.MPI_Iprobe(AnySource, tag, world, out int found, out var status));
        source = ((int*)&status)[SourceInStatus];
        bytes = 0;
        if (found != 0) MpiLibrary.Check(Mpi.MPI_Get_count(ref status, Mpi.MPI_BYTE, out bytes));
        return found != 0;
    }

    public void Finish() => MpiLibrary.Check(Mpi.MPI_Finalize());
}
