using System.Globalization;

namespace SplitLsq.Platform;

/// <summary>What Linux tells of processes in /proc. Everything is null on other systems, and where it may not be read.</summary>
internal static class ProcFiles
{
    private const int TerminalAfterName = 4;

    public static long? PeakBytes => 1024 * FirstNumber(Entry("self/status", "VmHWM:"));

    /// <summary>What 'ulimit -d' allows; null also where it is unlimited.</summary>
    public static long? DataLimitBytes => FirstNumber(Entry("self/limits", "Max data size"));

    /// <summary>The cores that this process may run on.</summary>
    public static string? Affinity => Entry("self/status", "Cpus_allowed_list:");

    /// <summary>The file of the program that started this process.</summary>
    public static string? ParentProgram =>
        Entry("self/status", "PPid:") is { } parent ? Try(() => new FileInfo($"/proc/{parent}/exe").LinkTarget) : null;

    /// <summary>Whether a process has a controlling terminal.</summary>
    public static bool? HasTerminal(int process) =>
        Read($"{process}/stat") is { } stat ? stat[(stat.LastIndexOf(')') + 2)..].Split(' ')[TerminalAfterName] != "0" : null;

    public static string? Read(string file) => Try(() => File.ReadAllText("/proc/" + file));

    private static string? Entry(string file, string key) =>
        Read(file)?.Split('\n').FirstOrDefault(line => line.StartsWith(key, StringComparison.Ordinal))?[key.Length..].Trim();

    private static long? FirstNumber(string? text) =>
        long.TryParse(text?.Split(' ')[0], CultureInfo.InvariantCulture, out long number) ? number : null;

    private static string? Try(Func<string?> read)
    {
        try
        {
            return OperatingSystem.IsLinux() ? read() : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
