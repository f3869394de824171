namespace SplitLsq.Algebra;

internal static class Tune
{
    public static void Mark(string name)
    {
        if (Get("MARK", 0) == 0) return;
        var l = File.ReadAllLines("/proc/self/status").Where(s => s.StartsWith("VmHWM") || s.StartsWith("RssAnon") || s.StartsWith("RssFile")).Select(s => s.Split(':')[0] + " " + int.Parse(s.Split(':')[1].Replace("kB", "")) / 977);
        Console.WriteLine($"{Environment.GetEnvironmentVariable("PMI_RANK")} {name,-12} {(DateTime.Now - System.Diagnostics.Process.GetCurrentProcess().StartTime).TotalSeconds:F2} {string.Join(' ', l)} gc {GC.GetTotalMemory(false) / 1000000} n {GC.CollectionCount(0)}/{GC.CollectionCount(2)} pause {GC.GetTotalPauseDuration().TotalSeconds:F2} jit {System.Runtime.JitInfo.GetCompilationTime().TotalSeconds:F2} {System.Runtime.JitInfo.GetCompiledMethodCount()}");
    }

    public static double Get(string name, double fallback) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : fallback;
}
