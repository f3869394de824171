using System.CommandLine;
using System.Reflection;
using SplitLsq.Cli.Display;
using SplitLsq.Input;
using SplitLsq.Parallel;

namespace SplitLsq.Cli.Commands;

internal sealed class NewCommand : ExampledCommand
{
    private const string Prefix = "examples/";
    private const string TitleKey = "title = ";

    private readonly Argument<string?> example = new("EXAMPLE") { Description = "Which example to write. Without it, they are listed.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> target = new("--out") { Description = "The folder to write to. Default: the current one.", HelpName = "DIR" };
    private readonly Option<bool> force = new("--force") { Description = "Replace files that have the same names and other contents." };

    public NewCommand()
        : base("new", "Write a commented example case, with its mesh, or list the examples.", "splitlsq new", "splitlsq new heat-sink")
    {
        Add(example);
        Add(target);
        Add(force);
        SetAction(parsed =>
        {
            if (!MpiRuntime.World.IsRoot) return;
            if (parsed.GetValue(example) is { } name) Write(name, parsed.GetValue(target) ?? "", parsed.GetValue(force));
            else List();
        });
    }

    private static IEnumerable<string> Resources => Assembly.GetExecutingAssembly().GetManifestResourceNames().Order(StringComparer.Ordinal);

    private static string[] Available => [.. Resources.Select(resource => resource.Split('/')[1]).Distinct()];

    private static byte[] Contents(string resource)
    {
        using var stream = Assembly.GetExecutingAssembly().GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static void List()
    {
        int width = Available.Max(name => name.Length) + 2;
        foreach (string name in Available)
        {
            string[] lines = System.Text.Encoding.UTF8.GetString(Contents($"{Prefix}{name}/{name}.toml")).Split('\n');
            Terminal.Out.WriteLine(name.PadRight(width) + lines.First(line => line.StartsWith(TitleKey, StringComparison.Ordinal)).Split('"')[1]);
        }

        Terminal.Error.WriteLine("Write one with: splitlsq new EXAMPLE");
    }

    private static void Write(string name, string folder, bool force)
    {
        if (!Available.Contains(name)) throw new InputException($"There is no example {Names.Quote(name)}. {Names.Suggest(name, Available)}");
        string prefix = $"{Prefix}{name}/";
        var files = Resources.Where(resource => resource.StartsWith(prefix, StringComparison.Ordinal))
            .ToDictionary(resource => Path.Combine(folder, resource[prefix.Length..]), Contents);
        string[] changed = [.. files.Keys.Where(path => File.Exists(path) && !File.ReadAllBytes(path).AsSpan().SequenceEqual(files[path]))];
        if (changed.Length > 0 && !force)
            throw new InputException($"Nothing was written, because it would replace {string.Join(", ", changed)}. Choose a folder with --out, or add --force.");

        foreach (var (path, contents) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllBytes(path, contents);
        }

        Terminal.Out.WriteLine($"Wrote {string.Join(", ", files.Keys)}.");
        Terminal.Out.WriteLine($"Solve it with: splitlsq run {Path.Combine(folder, name)}.toml");
    }
}
