using System.Diagnostics;
using System.Text;
using SplitLsq.Input;
using SplitLsq.Platform;

namespace SplitLsq.Output;

/// <summary>
/// Keeps other runs out of a folder. A file lock does that where it can, but a cluster's disk may have no locks, or locks that hold
/// only within a node. So a run also holds a lease: a file that names it, and that it keeps changing for as long as it lives.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    /// <summary>Marks the folder as one of ours, and stays.</summary>
    public const string Marker = ".splitlsq";

    private const string LeaseName = ".splitlsq-lease";

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Expiry = TimeSpan.FromSeconds(10);

    private readonly FileStream marker;
    private readonly string lease;
    private readonly ManualResetEventSlim released = new();
    private readonly Thread heart;

    private FolderLock(FileStream marker, string lease)
    {
        this.marker = marker;
        this.lease = lease;
        heart = new Thread(Beat) { IsBackground = true };
        heart.Start();
    }

    /// <exception cref="InputException">Another run has the folder.</exception>
    public static FolderLock Take(string folder)
    {
        var marker = OpenMarker(folder);
        try
        {
            string lease = Path.Combine(folder, LeaseName);
            if (Read(lease) is { } holder)
            {
                if (IsAlive(lease, holder, Host.Current.HoldsLock(marker))) throw Taken(folder);
                File.Delete(lease);
            }

            using (var created = TryCreate(lease) ?? throw Taken(folder)) created.Write(Record(0));
            return new FolderLock(marker, lease);
        }
        catch
        {
            marker.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        if (released.IsSet) return;
        released.Set();
        heart.Join();
        Attempt(() => File.Delete(lease));
        marker.Dispose();
    }

    private static InputException Taken(string folder) =>
        new($"Another run is writing to {folder}. Wait for it, or choose another --out.");

    private static FileStream OpenMarker(string folder)
    {
        try
        {
            return new FileStream(Path.Combine(folder, Marker), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException exception) when (Host.Current.IsLockConflict(exception))
        {
            throw Taken(folder);
        }
    }

    private static FileStream Open(string lease, FileMode mode, FileAccess access) =>
        new(lease, mode, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    // Of two runs that start at once, only one can create the file.
    private static FileStream? TryCreate(string lease)
    {
        try
        {
            return Open(lease, FileMode.CreateNew, FileAccess.Write);
        }
        catch (IOException) when (File.Exists(lease))
        {
            return null;
        }
    }

    private static byte[] Record(long beat) => Encoding.UTF8.GetBytes($"{Environment.MachineName} {Environment.ProcessId} {beat}\n");

    private static string? Read(string lease)
    {
        try
        {
            using var reader = new StreamReader(Open(lease, FileMode.Open, FileAccess.Read));
            return reader.ReadToEnd();
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    // The nodes' clocks may differ, so the lease is watched and its date ignored.
    private static bool IsAlive(string lease, string holder, bool hasLock)
    {
        if (holder.Split(' ') is [var host, var process, _] && host == Environment.MachineName && (hasLock || HasEnded(process)))
            return false;

        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Expiry; Thread.Sleep(Heartbeat / 10))
        {
            string? now = Read(lease);
            if (now != holder) return now is not null;
        }

        return false;
    }

    private static bool HasEnded(string process)
    {
        try
        {
            if (int.TryParse(process, out int id)) Process.GetProcessById(id).Dispose();
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }

    // A disk that fails is reported by the run's own writes.
    private static void Attempt(Action change)
    {
        try
        {
            change();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
        }
    }

    // Other nodes see a change only once the file is closed.
    private void Beat()
    {
        for (long beat = 1; !released.Wait(Heartbeat); beat++)
        {
            Attempt(() =>
            {
                using var file = Open(lease, FileMode.Open, FileAccess.Write);
                file.Write(Record(beat));
            });
        }
    }
}
