using System.Text.RegularExpressions;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Commands;

public sealed partial class ReadmeTests
{
    [Fact]
    public void EverySplitlsqCommandInTheReadmeWorks()
    {
        string[] commands =
        [
            .. ShellBlock().Matches(File.ReadAllText(Checkout.PathOf("README.md")))
                .SelectMany(block => block.Groups[1].Value.Replace("\\\n", "").Split('\n'))
                .Where(line => SplitlsqCommand().IsMatch(line)),
        ];
        Assert.NotEmpty(commands);

        using var sandbox = new Sandbox { TimeLimit = TimeSpan.FromMinutes(5) };
        sandbox.CopyIn("examples", "examples");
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

    [GeneratedRegex(@"^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"^(?!\s*(git|cd|make) )[^#]*?(?<![^\s])(bin/)?splitlsq [a-z-]")]
    private static partial Regex SplitlsqCommand();
}
