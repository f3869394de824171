using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>A mesh file that the gmsh program made.</summary>
/// <param name="Path">Of what it was made from.</param>
internal sealed record DrawnMesh(string Path, byte[] Bytes, IReadOnlyList<string> Warnings)
{
    public GmshMesh Read(double scale)
    {
        var read = GmshReader.Read(new MemoryStream(Bytes), Path, scale);
        return read with { Warnings = [.. Warnings, .. read.Warnings] };
    }
}

/// <summary>Has the gmsh program mesh a drawing, or convert a mesh of another format.</summary>
internal static class GmshProgram
{
    private const int MostMessages = 2;

    // A gmsh that is built with MPI would otherwise take itself for a rank of this job.
    private static readonly string[] LauncherVariables = ["PMI_", "PMIX_", "OMPI_", "PRTE_", "HYDRA_", "HYDI_", "I_MPI_", "SLURM_"];

    /// <exception cref="InputException">Gmsh is missing, or reports an error.</exception>
    public static DrawnMesh Mesh(MeshFile file)
    {
        var findings = new Findings(file.Path);
        if (!File.Exists(file.Path))
            throw findings.Error(Directory.Exists(file.Path) ? "this is a folder, not a file." : "no such file.");
        if (MeshFormats.KindOf(file.Path) == MeshFormat.Script)
            RequireLineFeeds(file.Path, findings);
        var folder = Directory.CreateTempSubdirectory("splitlsq-gmsh-");
        try
        {
            string script = Path.Combine(folder.FullName, "settings.geo"), output = Path.Combine(folder.FullName, "mesh.msh");
            File.WriteAllText(script, DrawingScript.For(file));
            string action = MeshFormats.KindOf(file.Path) == MeshFormat.Foreign ? "-save" : "-3";
            var (code, log) = Run([Path.GetFullPath(file.Path), script, action, "-format", "msh41", "-bin", "-o", output], findings);

            // Gmsh writes what it can even after an error.
            if (Messages(log, "Error", file.Path) is [_, ..] errors)
                throw findings.Error($"Gmsh says: {string.Join(" ", errors)}{EncodingAdvice(file.Path)}");
            if (code != 0 || !File.Exists(output))
                throw findings.Error($"Gmsh ended with code {code} and made no mesh. {LastWords(log)}");
            if (Messages(log, "Warning", file.Path) is [_, ..] warnings)
                findings.Warn($"Gmsh warns: {string.Join(" ", warnings)}");
            return new DrawnMesh(file.Path, File.ReadAllBytes(output), findings.Warnings);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // To Gmsh such a script is one line, and all that follows its first comment is lost.
    private static void RequireLineFeeds(string path, Findings findings)
    {
        if (TextFile.ReadBytes(path, int.MaxValue / 2).AsSpan() is var bytes && bytes.Contains((byte)'\r') && !bytes.Contains((byte)'\n'))
            throw findings.Error("its lines end in CR alone, which Gmsh does not read. Save it with Unix or Windows line ends.");
    }

    private static (int Code, string[] Log) Run(string[] arguments, Findings findings)
    {
        var start = new ProcessStartInfo("gmsh", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (string name in start.Environment.Keys.ToArray())
        {
            if (LauncherVariables.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
                start.Environment.Remove(name);
        }

        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            var errors = process.StandardError.ReadToEndAsync();
            string log = process.StandardOutput.ReadToEnd() + "\n" + errors.Result;
            process.WaitForExit();
            return (process.ExitCode, log.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        }
        catch (Win32Exception)
        {
            throw findings.Error(
                "this needs the program gmsh, which is not on the PATH. Install it with 'sudo apt-get install gmsh', "
                + "'brew install gmsh' or from https://gmsh.info; or mesh elsewhere and name the .msh file.");
        }
    }

    /// <summary>The first few of a kind, without the summary that Gmsh frames in dashes.</summary>
    private static string[] Messages(string[] log, string kind, string path) =>
    [
        .. log.Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .Where(parts => parts.Length == 2 && parts[0] == kind)
            .Select(parts => parts[1].Replace($"'{Path.GetFullPath(path)}', line", "line", StringComparison.Ordinal))
            .TakeWhile(message => !message.StartsWith("-----", StringComparison.Ordinal))
            .Distinct()
            .Take(MostMessages)
            .Select(message => Names.Printable(message, 200).TrimEnd('.') + "."),
    ];

    private static string LastWords(string[] log) =>
        log is [.., var last] ? $"Its last line was {Names.Quote(last)}." : "It said nothing.";

    private static string EncodingAdvice(string path)
    {
        using var file = File.OpenRead(path);
        return file.ReadByte() is 0xEF or 0xFF or 0xFE ? " Save the file as UTF-8 with no byte order mark." : "";
    }
}
