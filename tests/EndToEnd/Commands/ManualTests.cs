using System.Text.RegularExpressions;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Commands;

public sealed partial class ManualTests
{
    // The tutorial has a test of its own, which also checks its numbers.
    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Select(file => $"docs/{Path.GetFileName(file)}").Append("README.md")
            .Where(page => page != "docs/tutorial.md" && CommandsOn(page).Any(SplitlsqCommand().IsMatch)).Order(StringComparer.Ordinal),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EverySplitlsqCommandOnThePageWorks(string page)
    {
        string[] commands = [.. CommandsOn(page).Where(line => SplitlsqCommand().IsMatch(line))];
        using var sandbox = new Sandbox { TimeLimit = TimeSpan.FromMinutes(5) };
        sandbox.CopyIn("examples/manufactured");
        sandbox.CopyIn("papers", "papers");
        foreach (string name in new[] { "plate.toml", "part.toml" }) sandbox.Write(name, Plate.Case.Replace("step = 0.05", "steps = 12"));
        sandbox.Run("run", "plate.toml", "--out", "sweep/1.out").Expect(0);
        Directory.CreateDirectory(sandbox.PathOf("bin"));
        File.CreateSymbolicLink(sandbox.PathOf("bin/splitlsq"), Checkout.Program);
        sandbox.Environment["PATH"] = $"{sandbox.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}";

        // A plain mpiexec may be Open MPI's, which refuses root and more ranks than cores unless told.
        foreach (string name in new[] { "OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "OMPI_MCA_rmaps_base_oversubscribe" }) sandbox.Environment[name] = "1";

        foreach (string command in commands) sandbox.Execute("bash", "-o", "pipefail", "-c", command).Expect(command.Contains("--stop-after") ? 75 : 0);
    }

    [Fact]
    public void TheOpeningPrintsWhatTheReadmeShows()
    {
        using var sandbox = new Sandbox();
        string printed = "";
        foreach (string line in File.ReadAllText(Checkout.PathOf("README.md")).Split("```console\n")[1].Split("\n```")[0].Split('\n'))
        {
            var outcome = line.StartsWith('$') ? sandbox.Run(line.Split(' ')[2..]).Expect(0) : null;
            if (outcome is null) Assert.Contains(line, printed);
            else printed = outcome.Output + outcome.Error;
        }
    }

    [Fact]
    public void EveryMakeCommandInTheManualHasItsRule()
    {
        using var sandbox = new Sandbox();
        string text = string.Concat(Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Append(Checkout.PathOf("README.md")).Select(File.ReadAllText));
        string[] targets = [.. MakeTarget().Matches(text).Select(match => match.Groups[1].Value).Distinct()];
        Assert.Contains("bench", targets);
        sandbox.Execute("make", ["--dry-run", "-C", Checkout.PathOf("."), .. targets]).Expect(0);
    }

    private static IEnumerable<string> CommandsOn(string page) =>
        ShellBlock().Matches(File.ReadAllText(Checkout.PathOf(page))).SelectMany(block => block.Groups[1].Value.Replace("\\\n", "").Split('\n'));

    [GeneratedRegex(@"(?:^|`)make ([a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex MakeTarget();

    [GeneratedRegex(@"^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"^(?!\s*(git|cd|make) )[^#]*?(?<![^\s])(bin/)?splitlsq [a-z-]")]
    private static partial Regex SplitlsqCommand();
}
