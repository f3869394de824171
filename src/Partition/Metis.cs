using System.Numerics;
using System.Runtime.InteropServices;
using SplitLsq.Platform;

namespace SplitLsq.Partition;

/// <summary>METIS 5, loaded at run time, whether it was built with 32-bit or 64-bit indices.</summary>
internal sealed unsafe class Metis
{
    /// <summary>The environment variable that names a library file in place of the usual ones.</summary>
    public const string Override = "SPLITLSQ_METIS_LIBRARY";

    private const int Ok = 1;
    private const int OutOfMemory = -3;
    private const int OptionCount = 40;
    private const int MostPartsByBisection = 8;

    private readonly nint library;

    private Metis(nint library, string file)
    {
        this.library = library;
        File = file;

        // METIS sets each option to -1, so how far it writes shows how wide its indices are.
        long* options = stackalloc long[OptionCount];
        new Span<long>(options, OptionCount).Clear();
        ((delegate* unmanaged<void*, int>)NativeLibrary.GetExport(library, "METIS_SetDefaultOptions"))(options);
        IndexBits = options[OptionCount - 1] == -1 ? 64 : 32;
    }

    /// <summary>The files that are tried.</summary>
    public static string[] Names => Chosen is { } path ? [path] : Host.Current.Software.Metis;

    public string File { get; }

    public int IndexBits { get; }

    private static string? Chosen => Environment.GetEnvironmentVariable(Override) is { Length: > 0 } path ? path : null;

    public static Metis? TryLoad()
    {
        foreach (string file in Chosen is null ? SearchPath.Libraries(SearchPath.LibraryFolders, Names) : Names)
        {
            if (NativeLibrary.TryLoad(file, out nint library) && NativeLibrary.TryGetExport(library, "METIS_SetDefaultOptions", out _))
                return new Metis(library, file);
        }

        return null;
    }

    /// <summary>The part of each node. METIS must not be asked for one part, which kills the process.</summary>
    public int[] Split(Graph graph, int parts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(parts, 2);
        int[] partOf = [];
        Host.Current.KeepingSignals(() => partOf = IndexBits == 64 ? Split<long>(graph, parts) : Split<int>(graph, parts));
        return partOf;
    }

    private int[] Split<TIndex>(Graph graph, int parts)
        where TIndex : unmanaged, IBinaryInteger<TIndex>
    {
        static TIndex[]? Native(int[]? values) =>
            values as TIndex[] ?? (values is null ? null : Array.ConvertAll(values, TIndex.CreateChecked));

        // METIS's manual prefers recursive bisection for few parts; it also balances them more tightly.
        var partition =
            (delegate* unmanaged<void*, void*, void*, void*, void*, void*, void*, void*, void*, void*, void*, void*, void*, int>)
            NativeLibrary.GetExport(library, parts <= MostPartsByBisection ? "METIS_PartGraphRecursive" : "METIS_PartGraphKway");
        TIndex nodes = TIndex.CreateChecked(graph.Count), constraints = TIndex.One, partCount = TIndex.CreateChecked(parts), cut;
        var result = new TIndex[graph.Count];
        fixed (TIndex* starts = Native(graph.Starts), neighbours = Native(graph.Neighbours))
        fixed (TIndex* weights = Native(graph.Weights), costs = Native(graph.CutCosts), assigned = result)
        {
            int status = partition(
                &nodes, &constraints, starts, neighbours, weights, null, costs, &partCount, null, null, null, &cut, assigned);
            if (status == OutOfMemory) throw new InsufficientMemoryException();
            if (status != Ok) throw new InvalidOperationException($"METIS failed with code {status}.");
        }

        return result as int[] ?? Array.ConvertAll(result, int.CreateChecked);
    }
}
