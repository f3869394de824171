namespace SplitLsq.EndToEnd.Harness;

/// <summary>The source tree that these tests were built from.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>What <c>make build</c> leaves.</summary>
    public static string Program =>
        File.Exists(PathOf("bin/splitlsq")) ? PathOf("bin/splitlsq") : throw new FileNotFoundException("bin/splitlsq is missing: run 'make build'.");

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SplitLsq.Mpi.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
