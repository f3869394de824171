namespace SplitLsq.Parallel;

/// <summary>The few MPI calls that everything else is built on. All ranks are ranks of the world, and all data are bytes.</summary>
internal unsafe interface ITransport
{
    const int AnySource = -1;

    int Rank { get; }

    int Size { get; }

    /// <summary>The library's name and version, such as "MPICH 4.0.2".</summary>
    string Version { get; }

    nint StartSend(void* data, int bytes, int destination, int tag);

    nint StartReceive(void* data, int bytes, int source, int tag);

    /// <summary>Whether a request has completed. Once it has, the request is spent.</summary>
    bool Test(nint request);

    void Cancel(nint request);

    /// <summary>Whether a message with this tag waits to be received, from any rank.</summary>
    bool Probe(int tag, out int source, out int bytes);

    void Finish();
}
