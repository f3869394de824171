using System.Runtime.InteropServices;

namespace SplitLsq.Parallel;

/// <summary>Open MPI, whose handles are the addresses of exported structures, so that MPI.NET cannot drive it.</summary>
internal sealed unsafe class OpenMpiTransport : ITransport
{
    private const int AnySource = -1;
    private const int StatusInts = 8;

    private readonly nint library;
    private readonly nint world;
    private readonly nint byteType;
    private readonly delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int> send;
    private readonly delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int> receive;
    private readonly delegate* unmanaged<nint*, int*, void*, int> test;
    private readonly delegate* unmanaged<int, int, nint, int*, int*, int> probe;

    public OpenMpiTransport(MpiLibrary library, ThreadSupport threads)
    {
        this.library = library.Handle;
        Version = library.Version;
        byteType = Export("ompi_mpi_byte");
        send = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        receive = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        test = (delegate* unmanaged<nint*, int*, void*, int>)Export("MPI_Test");
        probe = (delegate* unmanaged<int, int, nint, int*, int*, int>)Export("MPI_Iprobe");

        int provided, rank, size;
        nint duplicate;
        var start = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        MpiLibrary.Check(start(null, null, (int)threads, &provided));
        MpiLibrary.Check(((delegate* unmanaged<nint, nint*, int>)Export("MPI_Comm_dup"))(Export("ompi_mpi_comm_world"), &duplicate));
        MpiLibrary.Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(duplicate, &rank));
        MpiLibrary.Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(duplicate, &size));
        world = duplicate;
        Rank = rank;
        Size = size;
    }

    public int Rank { get; }

    public int Size { get; }

    public string Version { get; }

    public nint StartSend(void* data, int bytes, int destination, int tag)
    {
        nint request;
        MpiLibrary.Check(send(data, bytes, byteType, destination, tag, world, &request));
        return request;
    }

    public nint StartReceive(void* data, int bytes, int source, int tag)
    {
        nint request;
        MpiLibrary.Check(receive(data, bytes, byteType, source, tag, world, &request));
        return request;
    }

    public bool Test(nint request)
    {
        int done;
        MpiLibrary.Check(test(&request, &done, null));
        return done != 0;
    }

    public void Cancel(nint request) => MpiLibrary.Check(((delegate* unmanaged<nint*, int>)Export("MPI_Cancel"))(&request));

    public bool Probe(int tag, out int source, out int bytes)
    {
        int found, count = 0;
        int* status = stackalloc int[StatusInts];
        MpiLibrary.Check(probe(AnySource, tag, world, &found, status));
        if (found != 0) MpiLibrary.Check(((delegate* unmanaged<int*, nint, int*, int>)Export("MPI_Get_count"))(status, byteType, &count));
        source = status[0];
        bytes = count;
        return found != 0;
    }

    public void Finish() => MpiLibrary.Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    private nint Export(string name) => NativeLibrary.GetExport(library, name);
}
