namespace SplitLsq.Platform;

/// <summary>Looks for files folder by folder, so that a module that the user has loaded wins whatever its files are called.</summary>
internal static class SearchPath
{
    public static string[] ProgramFolders => Folders("PATH");

    public static string[] LibraryFolders => Folders(Host.Current.Software.LibraryPath);

    /// <summary>The programs of these names on the PATH, in its order. A name that has a folder stands for itself.</summary>
    public static IEnumerable<string> Programs(params string[] names) =>
        names is [var name] && Path.GetFileName(name) != name ? Files(["."], names) : Files(ProgramFolders, names);

    /// <summary>What to offer the loader, in order: the files in these folders, and then the bare names for its own search.</summary>
    public static IEnumerable<string> Libraries(IEnumerable<string> folders, string[] names) =>
        Files(folders, names).Concat(names).Concat(Files(Host.Current.Software.OtherLibraryFolders, names));

    private static IEnumerable<string> Files(IEnumerable<string> folders, string[] names) =>
        folders.SelectMany(folder => names.Select(name => Path.GetFullPath(Path.Combine(folder, name)))).Where(File.Exists).Distinct();

    private static string[] Folders(string variable) =>
        Environment.GetEnvironmentVariable(variable)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];
}
