using System.Diagnostics;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Platform;

namespace SplitLsq.Runs;

/// <summary>Where one rank runs.</summary>
internal sealed record Seat(string Host, int ProcessId);

/// <summary>A machine, with the cores and the memory that the job may use on it.</summary>
/// <param name="DataLimitBytes">What 'ulimit -d' allows its ranks together.</param>
internal sealed record Node(string Host, int Ranks, int Cores, double MemoryBytes, double DataLimitBytes);

/// <summary>The machines that a job runs on. All ranks hold the same.</summary>
internal sealed record Cluster(IReadOnlyList<Seat> Seats, IReadOnlyList<Node> Nodes)
{
    public int Cores => Nodes.Sum(node => node.Cores);

    public bool IsOversubscribed => Nodes.Any(node => node.Ranks > node.Cores);

    /// <summary>What the ranks can have together, if each needs the same.</summary>
    public double MemoryBytes => Seats.Count * Nodes.Min(node => Math.Min(node.MemoryBytes, node.DataLimitBytes) / node.Ranks);

    /// <summary>What this process may allocate: the machine's memory, or the runtime's part of its control group's limit.</summary>
    public static double OwnMemoryBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static double OwnPeakBytes => ProcFiles.PeakBytes ?? PeakWorkingSet();

    /// <summary>Collective.</summary>
    public static Cluster Survey(Communicator world)
    {
        string[] hosts = world.AllGatherText([Environment.MachineName]);
        string[] affinities = world.AllGatherText([ProcFiles.Affinity ?? ""]);
        double dataLimit = ProcFiles.DataLimitBytes ?? double.PositiveInfinity;
        double[] own = [Environment.ProcessId, Environment.ProcessorCount, OwnMemoryBytes, dataLimit];
        double[] all = world.AllGather(own);

        var seats = new Seat[world.Size];
        var nodes = new Dictionary<string, Node>();
        var counted = new HashSet<string>();
        for (int rank = 0; rank < seats.Length; rank++)
        {
            string host = hosts[rank];
            var facts = all.AsSpan(rank * own.Length);
            seats[rank] = new Seat(host, (int)facts[0]);

            // A launcher that pins ranks gives any two of them either the same cores or different ones.
            int cores = counted.Add($"{host} {affinities[rank]}") ? (int)facts[1] : 0;
            var node = nodes.TryGetValue(host, out var known) ? known : new Node(host, 0, 0, double.PositiveInfinity, 0);
            nodes[host] = new Node(host, node.Ranks + 1, node.Cores + cores, Math.Min(node.MemoryBytes, facts[2]), node.DataLimitBytes + facts[3]);
        }

        return new Cluster(seats, [.. nodes.Values]);
    }

    /// <summary>Refuses a run that needs <paramref name="bytes"/> over all its ranks, if some node cannot hold its share.</summary>
    public void RequireMemory(double bytes)
    {
        foreach (var node in Nodes)
        {
            double share = bytes * node.Ranks / Seats.Count;
            double allowed = Math.Min(node.MemoryBytes, node.DataLimitBytes);
            if (share <= allowed) continue;
            throw new InputException(
                $"The run needs about {Figures.Bytes(share)} of memory on {node.Host}, where it can have {Figures.Bytes(allowed)}. "
                + "Use fewer cells, lower-order elements or more nodes, or add --force to try anyway.");
        }
    }

    public bool Holds(double bytes) => Nodes.All(node => bytes * node.Ranks / Seats.Count <= Math.Min(node.MemoryBytes, node.DataLimitBytes));

    // macOS reports no peak.
    private static long PeakWorkingSet()
    {
        using var process = Process.GetCurrentProcess();
        return Math.Max(process.PeakWorkingSet64, Environment.WorkingSet);
    }
}
