namespace SplitLsq.Parallel;

/// <summary>MPI's levels, which both families number alike.</summary>
internal enum ThreadSupport
{
    /// <summary>Only the thread that started MPI calls it.</summary>
    Funneled = 1,

    /// <summary>Any thread calls it, one at a time.</summary>
    Serialized = 2,
}

/// <summary>The few MPI calls that everything else is built on. All ranks are ranks of the world, and all data are bytes.</summary>
internal unsafe interface ITransport
{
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
