using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SplitLsq.Platform;

internal enum StandardStream
{
    Output = 1,
    Error = 2,
}

/// <summary>All that the program needs of the operating system and .NET does not give it alike on each.</summary>
internal abstract class Host
{
    public static Host Current { get; } = OperatingSystem.IsWindows() ? new WindowsHost() : new UnixHost();

    /// <summary>What MPI and METIS are called here, and how to get them.</summary>
    public abstract Software Software { get; }

    /// <summary>The signals that ask a run to stop.</summary>
    public abstract PosixSignal[] StopSignals { get; }

    public abstract bool IsTerminal(StandardStream stream);

    /// <summary>Writes no escape codes. A reader that has gone away, as head does, is no error.</summary>
    public abstract void Write(StandardStream stream, string text);

    public abstract Stream OpenInput();

    /// <summary>Gives up the core for much less than a millisecond.</summary>
    public abstract void Nap();

    /// <summary>Returns once the file is on the disk.</summary>
    /// <exception cref="IOException">It did not get there.</exception>
    public abstract void Sync(FileStream file);

    /// <summary>Returns once the names in the folder are on the disk.</summary>
    /// <exception cref="IOException">They did not get there.</exception>
    public abstract void SyncFolder(string path);

    /// <summary>Cheaper than <see cref="Sync"/>: throws what a network disk holds back until the file is closed.</summary>
    public abstract void CheckWritten(FileStream file);

    /// <summary>Whether an error in opening a file says that another process has locked it.</summary>
    public abstract bool IsLockConflict(IOException exception);

    /// <summary>Whether a file that was opened with <see cref="FileShare.None"/> is really locked. Not every disk has locks.</summary>
    public abstract bool HoldsLock(FileStream file);

    /// <summary>Calls native code that installs its own signal handlers. A SIGTERM that comes meanwhile reaches ours later.</summary>
    public abstract void KeepingSignals(Action call);

    /// <summary>How to start a command so that it does not get the terminal's Ctrl+C.</summary>
    public abstract ProcessStartInfo Detached(string[] command);
}
