using System.Text.RegularExpressions;

namespace SplitLsq.Unit.Runs;

/// <summary>Follows the using directives, so a namespace may still use the ones that enclose it.</summary>
public sealed partial class NamespaceTests
{
    [Fact]
    public void NoNamespacesDependOnEachOtherInARing()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "SplitLsq.Mpi.sln"))) root = root.Parent!;
        var uses = (
            from file in Directory.GetFiles(Path.Combine(root.FullName, "src"), "*.cs", SearchOption.AllDirectories)
            let text = File.ReadAllText(file)
            from used in Using().Matches(text)
            select (User: Namespace().Match(text).Groups[1].Value, Used: used.Groups[1].Value)).ToHashSet();

        Assert.Contains(("SplitLsq.Output", "SplitLsq.Checkpoints"), uses);
        Assert.Empty(InRings(uses));
        Assert.Contains(("SplitLsq.Output", "SplitLsq.Checkpoints"), InRings([.. uses, ("SplitLsq.Checkpoints", "SplitLsq.Output")]));
    }

    // What is left when every use that ends or starts a chain has been taken away.
    private static List<(string User, string Used)> InRings(IEnumerable<(string User, string Used)> uses)
    {
        for (var left = uses.ToList(); ;)
        {
            var inner = left.FindAll(use => left.Exists(next => next.User == use.Used) && left.Exists(last => last.Used == use.User));
            if (inner.Count == left.Count) return inner;
            left = inner;
        }
    }

    [GeneratedRegex(@"^using (SplitLsq[\w.]*);", RegexOptions.Multiline)]
    private static partial Regex Using();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
