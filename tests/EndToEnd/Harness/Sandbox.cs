using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;

namespace SplitLsq.EndToEnd.Harness;

public enum Mpi
{
    Mpich,
    OpenMpi,
}

/// <summary>A scratch folder outside the checkout, in which a test runs programs as a user would.</summary>
internal sealed class Sandbox : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("splitlsq-test-").FullName;

    /// <summary>Added to the environment of every program; null removes a variable.</summary>
    public Dictionary<string, string?> Environment { get; } = [];

    /// <summary>A program that runs longer is ended, and fails the test.</summary>
    public TimeSpan TimeLimit { get; set; } = TimeSpan.FromMinutes(2);

    /// <summary>Debian's name for the launcher.</summary>
    public static string Launcher(Mpi mpi) => mpi == Mpi.Mpich ? "mpiexec.mpich" : "mpiexec.openmpi";

    public string PathOf(string relative) => Path.Combine(Folder, relative);

    public string Read(string relative) => File.ReadAllText(PathOf(relative));

    public void Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(relative))!);
        File.WriteAllText(PathOf(relative), text);
    }

    /// <summary>The path and a hash of every file below a folder.</summary>
    public string[] Contents(string folder) =>
    [
        .. Directory.GetFiles(PathOf(folder), "*", SearchOption.AllDirectories)
            .Select(file => $"{Path.GetRelativePath(PathOf(folder), file)} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}").Order(),
    ];

    /// <summary>Copies the contents of a folder of the checkout to a folder here.</summary>
    public void CopyIn(string source, string target = ".")
    {
        foreach (string file in Directory.EnumerateFiles(Checkout.PathOf(source), "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.Combine(target, Path.GetRelativePath(Checkout.PathOf(source), file)));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy, overwrite: true);
        }
    }

    /// <summary>Runs splitlsq with no launcher.</summary>
    public Outcome Run(params string[] arguments) => Execute(Checkout.Program, arguments);

    /// <summary>Runs splitlsq under a plain mpiexec.</summary>
    public Outcome RunOn(Mpi mpi, int ranks, params string[] arguments)
    {
        using var job = StartOn(mpi, ranks, arguments);
        return job.Wait();
    }

    /// <summary>Runs a case, expects success, and opens the results. One rank runs with no launcher.</summary>
    public Results Solve(string caseFile, int ranks = 1, Mpi mpi = Mpi.Mpich, params string[] options)
    {
        string folder = $"{Guid.NewGuid():N}.out";
        string[] arguments = ["run", caseFile, "--out", folder, .. options];
        (ranks == 1 ? Run(arguments) : RunOn(mpi, ranks, arguments)).Expect(0);
        return Open(folder);
    }

    public Results Open(string outputFolder) => new(PathOf(outputFolder));

    /// <summary>Runs any program.</summary>
    public Outcome Execute(string program, params string[] arguments)
    {
        using var job = Start(program, arguments);
        return job.Wait();
    }

    public Job StartOn(Mpi mpi, int ranks, params string[] arguments)
    {
        string[] options = mpi == Mpi.OpenMpi ? ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none"] : [];
        return Start(Launcher(mpi), [.. options, "-n", ranks.ToString(CultureInfo.InvariantCulture), Checkout.Program, .. arguments]);
    }

    public Job Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder };
        foreach (var (name, value) in Environment)
        {
            if (value is null) start.Environment.Remove(name);
            else start.Environment[name] = value;
        }

        return new Job(start, TimeLimit);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
