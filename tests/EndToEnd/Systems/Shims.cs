using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Systems;

/// <summary>Stand-ins for what a cluster has, made of what Debian has.</summary>
internal static class Shims
{
    /// <summary>The program that reaches the layers below the command, built beside these tests.</summary>
    public static string RankProgram => Path.Combine(
        AppContext.BaseDirectory, "../../RankProgram", new DirectoryInfo(AppContext.BaseDirectory).Name, "SplitLsq.RankProgram.dll");

    /// <summary>Builds a library that passes on to another all that the source does not define. Returns its path.</summary>
    public static string Library(this Sandbox sandbox, string file, string over, string? source = null)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(sandbox.PathOf(file))!);
        string code = source is null ? "/dev/null" : Checkout.PathOf("tests/EndToEnd/Systems/" + source);
        sandbox.Execute("gcc", "-shared", "-fPIC", "-o", file, "-x", "c", code, "-Wl,--no-as-needed", "-l:" + over).Expect(0);
        return sandbox.PathOf(file);
    }

    /// <summary>Writes a shell script, and returns its path.</summary>
    public static string Script(this Sandbox sandbox, string file, string body)
    {
        sandbox.Write(file, $"#!/bin/bash\n{body}\n");
        sandbox.Execute("chmod", "+x", file).Expect(0);
        return sandbox.PathOf(file);
    }

    public static void PutFirstOnPath(this Sandbox sandbox, string folder) =>
        sandbox.Environment["PATH"] = $"{sandbox.PathOf(folder)}:{Environment.GetEnvironmentVariable("PATH")}";

    /// <summary>The arguments of strace for a run in which a system call fails, as in <c>fsync:error=EIO:when=2</c>.</summary>
    public static string[] Failing(string fault, params string[] arguments) =>
        ["-f", "--seccomp-bpf", "-o", "/dev/null", $"-etrace={fault.Split(':')[0]}", $"-einject={fault}", Checkout.Program, .. arguments];

    public static void Signal(this Sandbox sandbox, string signal, int target) =>
        sandbox.Execute("bash", "-c", $"kill -s {signal} -- {target}").Expect(0);
}
